// Alerts that are typed one to a line, such as "ETH below 3,000".
import { narrowed, tidy } from '../../../shared/input/tidy';
import { isBlank, refuse } from '../../../shared/input/values';
import { conditionOf } from '../values/conditions';
import type { Draft } from './draft';

export const HOW_TO_WRITE =
	'Write one alert per line, such as "ETH below 3,000" or "BTC down 10%". Put # before a note.';

const MAX_LENGTH = 300;
const BULLET = /^([-*•–]\s*(\[.\])?|\d+[.)])\s+/;
const WISH = /^((alert|tell|notify|warn) me )?(when|if) (the price of )?/i;
const ASSET = /^([^\s,;|:<>≤≥"]+(?: \([^()]+\))?)(.*)$/;
const TITLE = /\b(alerts?|(watch)?list|targets?|prices?|assets?|subscriptions?|sep)\b/i;

const withoutSeparators = (text: string) => text.replace(/^[\s,;|:"']+|[\s,;|:"']+$/g, '');

export const isNote = (line: string): boolean => /^(#|\/\/)/.test(tidy(narrowed(line)));

/** Splits "below 3,000", or "3,000, below", into its words and its number. */
export function splitAtNumber(text: string): { condition: string; number: string } {
	const start = text.search(/[-+−]?(US\$|[$€£¥])?\s?\.?\d/);
	const condition = withoutSeparators(start === -1 ? text : text.slice(0, start));
	const number = start === -1 ? '' : withoutSeparators(text.slice(start));
	const [, before, after] = /^(.*?)[\s,;|"]+([^\d\s,;|"][^\d]*)$/.exec(number) ?? [];
	return !condition && conditionOf(after)
		? { condition: after, number: before }
		: { condition, number };
}

function partsOf(line: string) {
	const bare = tidy(narrowed(line)).replace(/\s(#|\/\/).*/, '');
	const text = withoutSeparators(bare.replace(BULLET, '').replace(WISH, '')).replace(/\.$/, '');
	const [, asset = '', rest = text] = ASSET.exec(text) ?? [];
	return { asset, ...splitAtNumber(rest.replace(/^\s+[-–—]\s/, '')) };
}

export function looksLikeAlert(line: string): boolean {
	const { condition, number } = partsOf(line.slice(0, MAX_LENGTH));
	return number !== '' && conditionOf(condition) !== undefined;
}

/** As in "3,000 and BTC above 100k". */
const goesOnWithAlert = (number: string): boolean =>
	[...number.matchAll(/[\s,;]+(?!(and|or)\s)(?=\$?\d*\p{L})/giu)].some(({ index }) =>
		looksLikeAlert(number.slice(index)),
	);

export function draftOfLine(line: string, label: string): Draft {
	if (line.length > MAX_LENGTH) refuse(label, 'is too long for one alert', undefined, HOW_TO_WRITE);
	const { asset, condition, number } = partsOf(line);
	if (!asset || conditionOf(asset))
		refuse(label, 'does not begin with an asset', line, HOW_TO_WRITE);
	if (!number) refuse(label, 'has no number', line, HOW_TO_WRITE);
	if (goesOnWithAlert(number)) refuse(label, 'has more than one alert', line, HOW_TO_WRITE);
	// Where commas alone separate the cells, "250,140" may be two of them.
	if (/\d,(?!000)\d/.test(number) && narrowed(line).includes(`,${number}`)) {
		refuse(label, 'could have one number or two', line, 'Write the number without a comma.');
	}
	return { label, cells: { asset, condition, target_price: number } };
}

export function draftsOfLines(lines: Array<{ text: string; label: string }>): Draft[] {
	const filled = lines.filter(({ text }) => !isBlank(text) && !isNote(text));
	const isTitle = ({ text }: { text: string }) =>
		TITLE.test(text) && !/\d|[<>]|\b(above|below|up|down)\b/i.test(text);
	const first = filled.findIndex((line) => !isTitle(line));
	return first === -1 ? [] : filled.slice(first).map(({ text, label }) => draftOfLine(text, label));
}
