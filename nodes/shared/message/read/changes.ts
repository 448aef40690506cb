// What Chaos Watch's operation Changes outputs, and how a person reads it.
import { mostSevere, severityOf, type Severity } from '../../alerts/severity';
import { counted, joined, listOf } from '../../alerts/wording';
import { amountsInWords, roundedAmounts } from '../../digits';
import { at, firstText, only, type Json, type JsonRecord } from '../../json';
import { clipped } from '../../text';
import {
	bold,
	labelled,
	linesOf,
	linkTo,
	paragraph,
	pinned,
	plain,
	warning,
	webAddress,
	type Block,
	type Content,
	type Line,
} from '../content';
import { LOOKS } from './alerts';
import { headerOf, textsIn } from './records';
import { wordsOfNames } from './rowNames';
import type { ShowValue } from './values';

/** Its other fields are the row's names. */
export type ChangeItem = {
	change: 'new' | 'up' | 'down' | 'changed' | 'unlisted';
	before: number | string | null;
	after: number | string | null;
	since: string;
	percent: number | null;
	valueColumn: string;
	unit: string | null;
	isRounded: boolean;
	notices: string[];
	/** For rows with one name, whose sum it is. */
	parts?: { before: number[]; after: number[] };
};

/** What Watch 1.1 adds. In an item of version 1, such a field is one of the row's names. */
export type ChangeExtras = {
	valueName: string;
	watchLabel: string | null;
	details: Array<{ label: string; value: string }>;
	severity: Severity | null;
};

/** About the watch itself. */
export type NoteItem = {
	watchNote: 'baseline' | 'unreadable' | 'readable' | 'unwatched';
	message: string;
	notices: string[];
	severity?: Severity;
};

const OWN_FIELDS = new Set<string>([
	'change',
	'before',
	'after',
	'since',
	'percent',
	'valueColumn',
	'unit',
	'isRounded',
	'notices',
	'parts',
] satisfies Array<keyof ChangeItem>);

const EXTRAS = new Set<string>(['valueName', 'watchLabel', 'details', 'severity'] satisfies Array<
	keyof ChangeExtras
>);

const LONGEST_TEXT = 300;

const isNote = (json: JsonRecord) => 'watchNote' in json && typeof json.message === 'string';

const hasExtras = (json: JsonRecord) => typeof json.valueName === 'string';

const isAmount = (value: unknown): value is number => typeof value === 'number';

export function isOfWatch(json: JsonRecord): boolean {
	const { change, before, after } = json;
	if (change === 'up' || change === 'down')
		return 'since' in json && isAmount(before) && isAmount(after);
	if (change === 'new') return 'since' in json && (isAmount(after) || hasExtras(json));
	if (change === 'changed') return 'since' in json && 'valueColumn' in json;
	return change === 'unlisted' ? 'since' in json && 'before' in json : isNote(json);
}

/** That which the user gave the Watch. */
export function severityOfWatch(json: JsonRecord): Severity | undefined {
	const isOwn = (hasExtras(json) || isNote(json)) && firstText(json.severity) !== null;
	return isOwn ? severityOf(json.severity) : undefined;
}

function percentOf(before: number, after: number): string | undefined {
	if (before === 0) return undefined;
	const percent = Math.abs((100 * (after - before)) / before);
	// "−100%" would say that nothing is left.
	const rounded = percent < 10 ? Number(percent.toPrecision(2)) : Math.round(percent);
	const shown =
		rounded === 100 && after !== 0 && Math.abs(after) < Math.abs(before)
			? Math.floor(percent * 10 - 1e-9) / 10
			: rounded;
	return `${after > before ? '+' : '−'}${amountsInWords([shown], '%')}`;
}

/** A debt is negative, but what is owed reads as a plain amount. */
const amountsIn = (values: Array<Json | undefined>, { isDebt }: JsonRecord): number[] =>
	values.filter(isAmount).map((each) => (isDebt === true ? Math.abs(each) : each));

const inWordsFor = (item: JsonRecord, amounts: number[]): string[] =>
	(hasExtras(item) ? roundedAmounts : amountsInWords)(amounts, firstText(item.unit));

function changeInWords(item: JsonRecord): string {
	const values = [item.before, item.after].filter((value) => value !== null);
	const amounts = amountsIn(values, item);
	const [first, second] = values.every(isAmount)
		? inWordsFor(item, amounts)
		: values.map((value) => clipped(String(value), LONGEST_TEXT));
	const about = item.isRounded === true && 'about';
	if (item.change === 'new') return joined(' ', about, first, '(newly listed)');
	if (item.change === 'unlisted')
		return joined(' ', 'is no longer listed', first && `(was ${joined(' ', about, first)})`);
	const percent = item.change !== 'changed' && percentOf(amounts[0], amounts[1]);
	const remark = percent ? joined(' ', about, percent) : about && 'rounded';
	return joined(' ', `${first} → ${second}`, remark && `(${remark})`);
}

function linesOfChange(subject: string, item: JsonRecord, show: ShowValue): Line[] {
	const sumOf = (when: string) =>
		inWordsFor(item, amountsIn(listOf(at(item, 'parts', when)).slice(0, 10), item)).join(' + ');
	const parts = joined(' → ', sumOf('before'), sumOf('after'));
	const details = listOf(hasExtras(item) ? item.details : undefined).map((detail): Line => {
		const [label, value] = ['label', 'value'].map((field) => firstText(at(detail, field)) ?? '');
		const address = webAddress(value);
		return address
			? [linkTo(address, `Open on ${address.hostname}`)]
			: labelled(label, show(value, label));
	});
	return [
		[plain(joined(' ', subject, changeInWords(item)))],
		...(parts ? [labelled('Listed more than once', parts)] : []),
		...details,
	];
}

/** @param label of the whole section, which its rows need not repeat */
function blocksOfChanges(
	changes: JsonRecord[],
	column: string,
	label: Json,
	show: ShowValue,
): Block[] {
	const groups = new Map<string, Line[]>();
	for (const item of changes) {
		const isOwn = (name: string) => OWN_FIELDS.has(name) || (hasExtras(item) && EXTRAS.has(name));
		const words = wordsOfNames(only(item, (name) => !isOwn(name)));
		const place = joined(
			' · ',
			hasExtras(item) && !label && item.watchLabel,
			...words.slice(0, -1),
		);
		const lines = groups.get(place) ?? (place === '' ? [] : [[bold(place)]]);
		lines.push(...linesOfChange(words.at(-1) ?? column, item, show));
		groups.set(place, lines);
	}
	return [...groups.values()].map((lines) => ({ kind: 'paragraph', lines }));
}

function sectionOf(changes: JsonRecord[], column: string | null, show: ShowValue): Content {
	const [first] = changes;
	const name = hasExtras(first) ? String(first.valueName) : column && headerOf(column);
	const hasOneLabel = changes.every(
		(item) => hasExtras(item) && item.watchLabel === first.watchLabel,
	);
	const label = hasOneLabel ? firstText(first.watchLabel) : null;
	const subject = joined(
		': ',
		label,
		joined(' in ', counted(show(changes.length), 'change'), name),
	);
	const [since] = changes.flatMap((item) => firstText(item.since) ?? []).sort();
	const heading = paragraph([bold(subject)], ...(since ? [[plain(`Since ${show(since)}`)]] : []));
	return { subject, blocks: [heading, ...blocksOfChanges(changes, name ?? 'Value', label, show)] };
}

export function contentOfWatch(items: JsonRecord[], show: ShowValue): Content {
	const notices = [...new Set(items.flatMap((item) => textsIn(item.notices)))];
	const changes = items.filter((item) => !isNote(item));
	const columns = [...new Set(changes.map((item) => firstText(item.valueColumn)))];
	const sections = [
		...columns.map((column) =>
			sectionOf(
				changes.filter((item) => firstText(item.valueColumn) === column),
				column,
				show,
			),
		),
		...items.filter(isNote).map(({ watchNote, message }) => ({
			subject: String(message).split(/[.:](\s|$)/)[0],
			blocks: [
				watchNote === 'unreadable'
					? warning(String(message))
					: paragraph(...linesOf(String(message))),
			],
		})),
	];
	const severity = mostSevere(items.map(severityOfWatch));
	const banner = severity && `${LOOKS[severity].sign} ${LOOKS[severity].word}`;
	return {
		subject: joined(': ', banner, sections[0].subject),
		blocks: [
			...(banner ? [{ ...pinned(paragraph([plain(banner)])), color: LOOKS[severity].color }] : []),
			...notices.map(warning),
			...sections.flatMap(({ blocks }) => blocks),
		],
	};
}
