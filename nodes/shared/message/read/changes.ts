// What Chaos Watch's operation Changes outputs, and how a person reads it.
import { counted, joined } from '../../alerts/wording';
import { amountsInWords } from '../../digits';
import { endsInOneOf } from '../../input/columnMeanings';
import { firstText, only, type JsonRecord } from '../../json';
import {
	bold,
	linesOf,
	paragraph,
	plain,
	warning,
	type Block,
	type Content,
	type Line,
} from '../content';
import { headerOf, textsIn } from './records';
import type { ShowValue } from './values';

/** Its other fields are the row's names. */
export type ChangeItem = {
	change: 'new' | 'up' | 'down' | 'unlisted';
	before: number | null;
	after: number | null;
	since: string;
	percent: number | null;
	valueColumn: string;
	unit: string | null;
	isRounded: boolean;
	notices: string[];
};

/** About the watch itself. */
export type NoteItem = {
	watchNote: 'baseline' | 'unreadable' | 'readable';
	message: string;
	notices: string[];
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
] satisfies Array<keyof ChangeItem>);

const isNote = (json: JsonRecord) => 'watchNote' in json && typeof json.message === 'string';

const isAmount = (value: unknown): value is number => typeof value === 'number';

export function isOfWatch(json: JsonRecord): boolean {
	const { change, before, after } = json;
	if (change === 'up' || change === 'down')
		return 'since' in json && isAmount(before) && isAmount(after);
	if (change === 'new') return 'since' in json && isAmount(after);
	return change === 'unlisted' ? 'since' in json && 'before' in json : isNote(json);
}

const namesACoin = endsInOneOf('symbol', 'coin');

/** From where it is to what it is, such as "Savings", "base" and "USDC debt at Aave". */
export function wordsOfNames(names: JsonRecord): string[] {
	const { isDebt, walletName, ...rest } = names;
	if (firstText(walletName) !== null) rest.wallet = walletName;
	const coin = Object.keys(rest).find(namesACoin);
	const isOfHolding = coin !== undefined && 'isDebt' in names;
	const places = Object.entries(rest).flatMap(([name, value]) => {
		if (name === coin || (isOfHolding && name === 'protocol')) return [];
		// A bare number or "yes" says nothing without its column.
		if (typeof value === 'number') return `${headerOf(name)} ${value}`;
		return value === true ? headerOf(name) : (firstText(value) ?? []);
	});
	const protocol = isOfHolding && firstText(rest.protocol);
	const what = joined(
		' ',
		rest[coin ?? ''],
		isDebt === true && 'debt',
		protocol && `at ${protocol}`,
	);
	return what === '' ? places : [...places, what];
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

function lineOf(subject: string, item: JsonRecord): Line {
	// A debt is negative, but what is owed reads as a plain amount.
	const amounts = [item.before, item.after]
		.filter(isAmount)
		.map((each) => (item.isDebt === true ? Math.abs(each) : each));
	const [first, second] = amountsInWords(amounts, firstText(item.unit));
	const about = item.isRounded === true && 'about';
	if (item.change === 'new') return [plain(joined(' ', subject, about, first, '(newly listed)'))];
	if (item.change === 'unlisted') {
		return [
			plain(
				joined(' ', subject, 'is no longer listed', first && `(was ${joined(' ', about, first)})`),
			),
		];
	}
	const percent = percentOf(amounts[0], amounts[1]);
	const remark = percent ? joined(' ', about, percent) : about && 'rounded';
	return [plain(joined(' ', subject, `${first} → ${second}`, remark && `(${remark})`))];
}

function blocksOfChanges(changes: JsonRecord[], column: string): Block[] {
	const groups = new Map<string, Line[]>();
	for (const item of changes) {
		const words = wordsOfNames(only(item, (name) => !OWN_FIELDS.has(name)));
		const place = words.slice(0, -1).join(' · ');
		const lines = groups.get(place) ?? (place === '' ? [] : [[bold(place)]]);
		lines.push(lineOf(words.at(-1) ?? column, item));
		groups.set(place, lines);
	}
	return [...groups.values()].map((lines) => ({ kind: 'paragraph', lines }));
}

function sectionOf(changes: JsonRecord[], column: string | null, show: ShowValue): Content {
	const label = column === null ? null : headerOf(column);
	const subject = joined(' in ', counted(show(changes.length), 'change'), label);
	const [since] = changes.flatMap((item) => firstText(item.since) ?? []).sort();
	const heading = paragraph([bold(subject)], ...(since ? [[plain(`Since ${show(since)}`)]] : []));
	return { subject, blocks: [heading, ...blocksOfChanges(changes, label ?? 'Value')] };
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
	return {
		subject: sections[0].subject,
		blocks: [...notices.map(warning), ...sections.flatMap(({ blocks }) => blocks)],
	};
}
