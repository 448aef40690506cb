// What a Watch says in words.
import { counted, joined } from '../../shared/alerts/wording';
import { amountsInWords } from '../../shared/digits';
import type { Figure } from '../../shared/input/figure';
import { firstText, only, type JsonRecord } from '../../shared/json';
import { wordsOfNames } from '../../shared/message/read/rowNames';
import { hideSureSecrets } from '../../shared/secrets/hideSecrets';
import { withoutSecretsInText } from '../../shared/secrets/inText';
import { clipped } from '../../shared/text';
import { columnInWords, type ColumnWords } from './rows/columnPath';
import { roleOf } from './rows/columns';
import type { Value } from './rows/values';
import type { Rules, Unread } from './rules';

const MOST_LISTED = 10;

export type Shown = (names: JsonRecord) => JsonRecord;

export const nameOf = (names: JsonRecord): string =>
	wordsOfNames(hideSureSecrets(names)).join(' · ');

const isOfWallet = (header: string) =>
	header === 'walletName' || roleOf(header) === 'wallet' || roleOf(header) === 'chain';

export const walletNameOf = (names: JsonRecord): string => nameOf(only(names, isOfWallet));

export const rowsInWords = (count: number): string =>
	String(counted(count.toLocaleString('en'), 'row'));

export function firstOf<T>(entries: T[], lineOf: (entry: T) => string): string[] {
	const more = entries.length - MOST_LISTED;
	return [
		...entries.slice(0, MOST_LISTED).map(lineOf),
		...(more > 0 ? [`and ${more.toLocaleString('en')} more`] : []),
	];
}

/** A line for each, such as 'Savings · ETH: reads "N/A"'. */
export const unreadInWords = (unread: Unread[], shown: Shown): string[] =>
	firstOf(unread, ({ names, why }) =>
		joined(': ', names && nameOf(shown(names)), clipped(withoutSecretsInText(why), 400)),
	);

export function whyUnreadable({ written }: Value): string {
	const text = firstText(written);
	return text === null ? 'no value' : `reads "${clipped(text, 60)}"`;
}

export function whyUnclear(value: Value, readings: Figure[]): string {
	const sizes = [...new Set(readings.map((each) => each.value))].slice(0, 4);
	const amounts = amountsInWords(sizes).map((amount) => amount.replaceAll(',', ''));
	const { written } = value.parts?.find(({ others }) => others?.length) ?? value;
	return `${whyUnreadable({ written })}, which may mean ${value.isTotal ? 'a total of ' : ''}${amounts.join(' or ')}`;
}

export function valueInWords({ valueColumn, addsUp }: Rules): ColumnWords {
	const { words, unit } = columnInWords(valueColumn);
	return { words: addsUp && !words.startsWith('total') ? `total ${words}` : words, unit };
}
