// Makes the next message of as many pieces as fit in it.
import { duration, joined } from '../../shared/alerts/wording';
import type { JsonRecord } from '../../shared/json';
import {
	bold,
	paragraph,
	pinned,
	plain,
	type Block,
	type Content,
} from '../../shared/message/content';
import { fitsOneMessage, writeMessage, type ChannelName } from '../../shared/message/message';
import { tallyOf } from '../../shared/message/read/alerts';
import type { ShowValue } from '../../shared/message/read/values';
import { countInWords, NONE, type Count, type LaterPart } from './entry';
import type { Piece } from './pieces';
import { inPlainerForm, type Form } from './plainerForms';
import type { OutboxChannel } from './rules';
import { aside, contentOfPiece, kindOfTelling, LATE_MS } from './wording';

export interface Letter {
	/** What the Outbox outputs. None, if the pieces have nothing to say. */
	items: JsonRecord[];
	pieces: Piece[];
	/** For a piece that is too long for one message. */
	laterParts: LaterPart[];
	/** The given-up ones that it mentions. */
	givenUp: Count;
}

export interface Desk {
	channel: OutboxChannel;
	to: string | null;
	now: number;
	show: ShowValue;
	givenUp: Count;
	form: Form;
	mostPieces: number;
}

/** Plain text has no limit of its own, and an email of more is not read. */
const MOST_PIECES = 150;

const titleOf = ({ held }: Piece) => held[held.length - 1].entry.title;

const alertIdsOf = (pieces: Piece[]): string[] => [
	...new Set(pieces.flatMap(({ held }) => held.flatMap(({ alert }) => alert?.id ?? []))),
];

function notesOn(pieces: Piece[], following: number, { givenUp, now, show }: Desk): Block[] {
	const oldest = pieces
		.flatMap(({ held }) => held)
		.reduce((time, { entry }) => Math.min(time, entry.receivedAt), now);
	const waited = duration(Math.round((now - oldest) / LATE_MS) * 60);
	const footer = joined(
		' ',
		now - oldest >= LATE_MS && `This waited ${pieces.length > 1 ? 'up to ' : ''}${waited}.`,
		following > 0 && `${show(following)} more to follow.`,
	);
	const lost = countInWords(givenUp);
	const warning = `⚠️ Given up earlier, after many tries: ${lost}. See Executions in n8n.`;
	return [
		...(lost ? [pinned(paragraph([plain(warning)]))] : []),
		...(footer ? [pinned(paragraph(aside(footer)))] : []),
	];
}

function digestOf(pieces: Piece[], contents: Content[], show: ShowValue): Content {
	const kinds = pieces.flatMap(({ telling }) => (telling ? kindOfTelling(telling) : []));
	const titles = pieces.map(titleOf);
	const hasOneTitle = titles.every((title) => title === titles[0]);
	const blocks = titles.flatMap((title, index) => [
		...(title && !hasOneTitle ? [paragraph([bold(title)])] : []),
		...contents[index].blocks,
	]);
	const tally = kinds.length > 1 ? tallyOf(kinds, show) : null;
	const headings = blocks.length > 0 ? [hasOneTitle ? titles[0] : null, tally] : [];
	return {
		subject: headings.find(Boolean) ?? contents[0].subject,
		blocks: [
			...headings.flatMap((text) => (text ? pinned(paragraph([bold(text)])) : [])),
			...blocks,
		],
	};
}

/** Alerts make a digest. An answer or rows join only what arrived with them. */
function mayFollow(before: Piece, piece: Piece): boolean {
	const [a, b] = [before.held[0].entry, piece.held[0].entry];
	return !a.part && !b.part && (piece.telling !== undefined || a.run === b.run);
}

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

function writtenLetter(due: Piece[], channel: ChannelName, desk: Desk): Letter {
	const { now, show, form, to } = desk;
	const contents: Content[] = [];
	const compose = (count: number, following = due[count]?.telling ? due.length - count : 0) => {
		const pieces = due.slice(0, count);
		for (const piece of pieces.slice(contents.length)) {
			contents.push(contentOfPiece(piece, now, show));
		}
		const digest = digestOf(pieces, contents, show);
		if (digest.blocks.length === 0) return digest;
		const { subject, blocks } =
			form === 'whole' ? digest : inPlainerForm(digest, due[0], form, show);
		return { subject, blocks: [...blocks, ...notesOn(pieces, following, desk)] };
	};
	const write = (count: number, following?: number) =>
		writeMessage(compose(count, following), { channel, maxParts: Infinity });
	let limit = 1;
	const most = Math.min(due.length, desk.mostPieces, MOST_PIECES);
	while (limit < most && mayFollow(due[limit - 1], due[limit])) limit++;
	const count = mostThatFit(limit, (each) => fitsOneMessage(compose(each), channel));
	const pieces = due.slice(0, count);
	const alertIds = due[0].held[0].entry.part?.alertIds ?? alertIdsOf(pieces);
	const whole = write(count);
	// A last part is sent later, when it is not known what follows. It has the IDs, as only then
	// have their alerts been told.
	const parts = (whole.length > 1 ? write(count, 0) : whole).map((written): LaterPart => ({
		written,
		channel,
		rank: Math.ceil(due[0].rank),
		alertIds: written.part === written.parts ? alertIds : [],
	}));
	return {
		items: parts.slice(0, 1).map((part) => itemOfPart(part, to)),
		pieces,
		laterParts: parts.slice(1),
		givenUp: parts.length > 0 ? desk.givenUp : NONE,
	};
}

const itemOfPart = ({ written, alertIds }: LaterPart, to: string | null): JsonRecord => ({
	...written,
	to,
	alertIds,
});

function unwrittenLetter(piece: Piece, { to, givenUp }: Desk): Letter {
	const [{ entry }] = piece.held;
	const lost = givenUp.alerts + givenUp.others;
	const items = (entry.part ? [entry.part.written] : entry.items).map((json) => ({
		...json,
		...(to !== null && { to }),
		...(lost > 0 && { givenUp: lost }),
		...(piece.telling?.standing && { isOutdated: true }),
	}));
	return { items, pieces: [piece], laterParts: [], givenUp };
}

/** @param due at least one piece */
export function letterOf(due: Piece[], desk: Desk): Letter {
	const { channel, form, to } = desk;
	if (channel === 'items') return unwrittenLetter(due[0], desk);
	const { part } = due[0].held[0].entry;
	if (part?.channel !== channel || form !== 'whole') return writtenLetter(due, channel, desk);
	return { items: [itemOfPart(part, to)], pieces: [due[0]], laterParts: [], givenUp: NONE };
}

/** Every message at once, for what is not queued. */
export function allItemsOf(pieces: Piece[], desk: Desk): JsonRecord[] {
	const items: JsonRecord[] = [];
	for (const due = [...pieces]; due.length > 0;) {
		const letter = letterOf(due, desk);
		items.push(...letter.items, ...letter.laterParts.map((part) => itemOfPart(part, desk.to)));
		due.splice(0, letter.pieces.length);
	}
	return items;
}
