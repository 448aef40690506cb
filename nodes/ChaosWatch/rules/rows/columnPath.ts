// A column as the editor writes it when it is dragged: "data.markets[0].userState.healthFactor".
import { inWords } from '../../../shared/alerts/wording';

/** What an API wraps its reply in. */
export const isEnvelope = (key: string): boolean =>
	/^(data|results?|response|body|json|payload|items|rows|records|coins|quote)$/i.test(key);

export const isWordOfProgram = (key: string): boolean => /^[a-z]+([A-Z_][a-z]*)+$/.test(key);

export const stepsOf = (column: string): Array<{ key: string; isList: boolean }> =>
	column.split(/\.(?=\S)/).map((step) => {
		const key = step.replace(/(\[\d+\])+$/, '');
		return { key, isList: key !== step };
	});

export const fieldOf = (column: string): string => stepsOf(column).at(-1)?.key ?? column;

export interface ColumnWords {
	/** As within a sentence, such as "health factor". */
	words: string;
	/** "$", if the header says so. */
	unit?: string;
}

const ABBREVIATION = /\b(apy|apr|tvl|ltv|hf|eur|gbp|eth|btc|nav|cpu)\b/g;

/** What a person wrote in capitals, such as HF, stays so. */
const inSentence = (key: string) =>
	/^[a-z]\w*$/.test(key)
		? inWords(key).replace(ABBREVIATION, (word) => word.toUpperCase())
		: key.replace(/\b\p{Lu}\p{Ll}+\b/gu, (word) => word.toLowerCase());

export function columnInWords(column: string): ColumnWords {
	const parents = stepsOf(column)
		.slice(0, -1)
		.filter(({ key, isList }) => !isList && !isEnvelope(key) && !isWordOfProgram(key));
	const words = [...parents.map(({ key }) => key), inSentence(fieldOf(column))].join(' ');
	const bare = words.replace(/(^| | in | ?\()USD\)?$/, '');
	return { words: bare || 'value', unit: bare === words ? undefined : '$' };
}

export const capitalized = (words: string): string =>
	words.replace(/^\p{Ll}(?!\p{Lu})/u, (letter) => letter.toUpperCase());
