// Makes the next message of as many sections as fit in it.
import type { JsonRecord } from '../../shared/json';
import { fitsOneMessage, writeMessage, type ChannelName } from '../../shared/message/message';
import { valuesIn, type ShowValue } from '../../shared/message/read/values';
import { wholeItemOf } from './body';
import { digestOf, notesOn } from './digest';
import type { Moment } from './due';
import {
	NONE,
	sortable,
	type Body,
	type Count,
	type WaitingItem,
	type WholeItem,
	type WrittenPart,
} from './item';
import { inPlainerForm, type Form } from './plainerForms';
import { RANK_OF_OTHERS, type Section } from './sections';
import { contentOfSection, writtenOutOf, type RenderOptions, type SectionContent } from './wording';

/** All that the next message is made of, but for the bodies. */
export interface Draft extends Moment, Pick<RenderOptions, 'rules' | 'mayBeOutdated'> {
	/** At least one. */
	due: Section[];
	to: string | null;
	givenUp: Count;
	form: Form;
	mostSections: number;
}

export interface OutgoingMessage {
	/** What the Outbox outputs. None, if the sections have nothing to say. */
	items: JsonRecord[];
	sections: Section[];
	/** All of them, if the message has a text. Only the first is in `items`. */
	parts: WrittenPart[];
	/** The given-up ones that it mentions. */
	givenUp: Count;
}

/** Plain text has no limit of its own, and an email of more is not read. */
const MOST_SECTIONS = 150;

/** Of the bodies that are fetched for one message. */
const MOST_CHARACTERS = 1_000_000;

/** Any further parts, which only a long answer has, give way to alerts. */
const PARTS_KEPT_TOGETHER = 6;

const shows = new Map<string, ShowValue>();

function showIn(timeZone: string): ShowValue {
	const show = shows.get(timeZone) ?? valuesIn(timeZone);
	shows.set(timeZone, show);
	return show;
}

const alertIdsOf = (sections: Section[]): string[] => [
	...new Set(sections.flatMap(({ items }) => items.flatMap(({ alert }) => alert?.id ?? []))),
];

/** Alerts make a digest. An answer or rows join only what arrived with them. */
function mayFollow(before: Section, section: Section): boolean {
	const [a, b] = [before.items[0], section.items[0]];
	const isPart = a.partRank !== undefined || b.partRank !== undefined;
	return !isPart && (section.problem !== undefined || section.isCopy === true || a.run === b.run);
}

/** The sections that may be in the message, if they fit. */
function candidatesOf({ due, rules, mostSections }: Draft): Section[] {
	const most = rules.channel === 'items' ? 1 : Math.min(due.length, mostSections, MOST_SECTIONS);
	const sizeOf = (section: Section) =>
		writtenOutOf(section).reduce((sum, { size }) => sum + size, 0);
	let [count, size] = [1, sizeOf(due[0])];
	while (count < most && mayFollow(due[count - 1], due[count])) {
		if ((size += sizeOf(due[count])) > MOST_CHARACTERS) break;
		count++;
	}
	return due.slice(0, count);
}

export const bodiesNeededFor = (draft: Draft): WaitingItem[] =>
	candidatesOf(draft).flatMap(writtenOutOf);

/** The highest count that fits, or 1. It doubles and then halves, so a long queue costs no more. */
function mostThatFit(limit: number, fits: (count: number) => boolean): number {
	let [low, high] = [1, limit + 1];
	for (let step = 1; low + 1 < high; step *= 2) {
		const count = Math.min(low + step, Math.floor((low + high) / 2));
		if (fits(count)) low = count;
		else high = count;
	}
	return low;
}

const outputOf = ({ written, alertIds }: WrittenPart, to: string | null): JsonRecord => ({
	...written,
	to,
	alertIds,
});

function writtenMessage(
	draft: Draft,
	channel: ChannelName,
	options: RenderOptions,
): OutgoingMessage {
	const { due, form, to, givenUp, rules } = draft;
	const layout = { channel, maxParts: Infinity, maxLength: rules.maxLength };
	const contents: SectionContent[] = [];
	const compose = (count: number, following = due[count]?.problem ? due.length - count : 0) => {
		const sections = due.slice(0, count);
		for (const section of sections.slice(contents.length)) {
			contents.push(contentOfSection(section, options));
		}
		const digest = digestOf(sections, contents, options.show);
		if (digest.blocks.length === 0) return digest;
		const { subject, blocks } =
			form === 'whole'
				? digest
				: inPlainerForm({ ...digest, banner: contents[0].banner }, due[0], form, options.show);
		return { subject, blocks: [...blocks, ...notesOn(sections, following, givenUp, options)] };
	};
	const count = mostThatFit(candidatesOf(draft).length, (each) =>
		fitsOneMessage(compose(each), layout),
	);
	const sections = due.slice(0, count);
	const [first] = due[0].items;
	const ofPart = first.partRank === undefined ? undefined : options.bodyOf(first).part;
	const alertIds = ofPart?.alertIds ?? alertIdsOf(sections);
	const whole = writeMessage(compose(count), layout);
	// A last part is sent later, when it is not known what follows. It has the IDs, as only then
	// have their alerts been sent.
	const parts = (whole.length > 1 ? writeMessage(compose(count, 0), layout) : whole).map(
		(written, index): WrittenPart => ({
			written,
			channel,
			rank: index < PARTS_KEPT_TOGETHER ? Math.ceil(due[0].rank) : RANK_OF_OTHERS,
			alertIds: written.part === written.parts ? alertIds : [],
		}),
	);
	const items = parts.slice(0, 1).map((part) => outputOf(part, to));
	return { items, sections, parts, givenUp: parts.length > 0 ? givenUp : NONE };
}

function unchangedItem({ due: [section], to, givenUp }: Draft, body: Body): OutgoingMessage {
	const lost = givenUp.alerts + givenUp.others;
	const items = (body.part ? [body.part.written] : body.items).map((json) => ({
		...json,
		...(to !== null && { to }),
		...(lost > 0 && { givenUp: lost }),
		...(section.standing && { isOutdated: true }),
	}));
	return { items, sections: [section], parts: [], givenUp };
}

/** @param bodyOf is asked only for those of `bodiesNeededFor` */
export function messageOf(draft: Draft, bodyOf: RenderOptions['bodyOf']): OutgoingMessage {
	const { due, rules, form, to } = draft;
	const [first] = due[0].items;
	if (rules.channel === 'items') {
		if (due[0].isCopy) return { items: [], sections: [due[0]], parts: [], givenUp: NONE };
		return unchangedItem(draft, bodyOf(first));
	}
	const part = first.partRank === undefined ? undefined : bodyOf(first).part;
	if (part?.channel === rules.channel && form === 'whole') {
		return { items: [outputOf(part, to)], sections: [due[0]], parts: [part], givenUp: NONE };
	}
	return writtenMessage(draft, rules.channel, { ...draft, show: showIn(draft.timeZone), bodyOf });
}

/** What waits in place of a message's first item, once the message has been written. */
export const waitingPart = (
	{ sections }: OutgoingMessage,
	part: WrittenPart,
	changes: Pick<WaitingItem, 'id'> & Partial<WaitingItem>,
): WholeItem =>
	wholeItemOf({ ...sections[0].items[0], title: null, ...changes }, { items: [], part }, true);

export const laterPartsOf = (message: OutgoingMessage): WholeItem[] =>
	message.parts.slice(1).map((part, index) => {
		const id = `${message.sections[0].items[0].id}.${sortable(index)}`;
		return waitingPart(message, part, { id });
	});

/** Every message at once, for what is not queued. */
export function allItemsOf(draft: Draft, bodyOf: RenderOptions['bodyOf']): JsonRecord[] {
	const items: JsonRecord[] = [];
	for (const due = [...draft.due]; due.length > 0;) {
		const message = messageOf({ ...draft, due }, bodyOf);
		items.push(...message.items, ...message.parts.slice(1).map((part) => outputOf(part, draft.to)));
		due.splice(0, message.sections.length);
	}
	return items;
}
