// What a Watch says in words.
import { counted, joined } from '../../shared/alerts/wording';
import { amountsInWords } from '../../shared/digits';
import { isRounded, type Figure } from '../../shared/input/figure';
import type { JsonRecord } from '../../shared/json';
import { wordsOfNames } from '../../shared/message/read/changes';
import { hideSureSecrets } from '../../shared/secrets/hideSecrets';
import { withoutSecretsInText } from '../../shared/secrets/inText';
import { clipped } from '../../shared/text';
import type { Unread } from './observation';

const MOST_LISTED = 10;

export type Shown = (names: JsonRecord) => JsonRecord;

export const nameOf = (names: JsonRecord): string =>
	wordsOfNames(hideSureSecrets(names)).join(' · ');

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

/** Both with as many digits as it takes to tell them apart. */
export function figureAndLimit(figure: Figure, limit: number): [string, string] {
	const [value, line] = amountsInWords([figure.value, limit], figure.unit);
	const bound = figure.high === figure.value ? 'under ' : 'over ';
	return [(figure.isBound ? bound : isRounded(figure) ? 'about ' : '') + value, line];
}
