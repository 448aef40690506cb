// Tells what is owed from what is held. Exports and answers mark it in many ways.
import { inWords } from '../alerts/wording';
import type { Cell } from '../input/grid';

const DEBT = String.raw`(borrow(ed|ings?|s)?|debts?|liabilit(y|ies)|loans?|owed?|owes|owing)`;
const HAS_DEBT_WORD = new RegExp(String.raw`\b${DEBT}\b`);
const HAS_ASSET_WORD =
	/\b(assets? (and|&|vs)|(and|&|vs) assets?|holdings?|holds?|suppl(y|ied|ies)|deposit(s|ed)?|collateral|lend(ing)?|lent|portfolio|net)\b/;
const DENIAL =
	/\b(no|not|for|repaid|without|exclud\w+|excl|except|zero|available|limit|power|apy|apr|rate)\b/;

/** A label of a few words, such as "Borrowed", "Aave v3 variable debt" or "Short". */
const DEBT_LABEL = new RegExp(
	String.raw`^(\S+ ){0,3}\(?${DEBT}\)?( (position|balance|asset|amount|token|\(.*\)|(on|from|at|to) .*))?:?$|^short( position)?$`,
);

/** The token that a lender gives its borrowers, such as variableDebtEthUSDC. */
const DEBT_TOKEN = /^(variable|stable|v|s)[ _-]?debt|\b(variable|stable) debt\b/i;

const NAMES_A_WALLET = /^(wallet|portfolio)( name| label)?$/;
const NAMES_A_WORTH = /^(net |total |market |current )?(USD )?(value|worth|balance USD|USD)\b/;

const wordsIn = (cell: Cell): string =>
	typeof cell === 'string' ? inWords(cell.slice(0, 200)) : '';

const namesNothingHeld = (words: string) => !HAS_ASSET_WORD.test(words) && !DENIAL.test(words);

const isYes = (cell: Cell): boolean => /^(true|yes|y|x|1|✓|✅)$/i.test(String(cell).trim());

/** Whether a title or a header speaks of debts, and of nothing that is held. */
export const namesOnlyDebts = (text: string): boolean =>
	[text, text.replace(/\([^()]*\)/g, '')]
		.map(wordsIn)
		.some((words) => HAS_DEBT_WORD.test(words) && namesNothingHeld(words));

export const isDebtLabel = (cell: Cell): boolean =>
	typeof cell === 'string' &&
	/borrow|debt|liabilit|loan|ow(e|ing)|short/i.test(cell) &&
	DEBT_LABEL.test(wordsIn(cell)) &&
	namesNothingHeld(wordsIn(cell));

const isNegative = (cell: Cell): boolean =>
	/^[$\s]*[-−–][$\s]*[\d.,]*[1-9]|^\$?\(\$?[\d.,]*[1-9][\d.,]*[kmb]?\)$/i.test(
		String(cell).slice(0, 200).trim(),
	);

/** As in "DAI (borrowed)". Alone or in capitals, such a word may be a coin's symbol. */
function hasDebtRemark(cell: Cell): boolean {
	const words = typeof cell === 'string' ? cell.trim().split(/[\s()]+/) : [];
	return words.length > 1 && words.some((word) => word !== word.toUpperCase() && isDebtLabel(word));
}

/** @returns a test of a row's cells */
export function debtTestFor(
	headers: string[],
	symbolPlace: number | undefined,
	quantityPlace: number | undefined,
): (cells: Cell[]) => boolean {
	const tests = headers.map((header, place): ((cell: Cell, symbol: Cell) => boolean) => {
		const words = wordsIn(header);
		if (place === symbolPlace)
			return (cell) => DEBT_TOKEN.test(String(cell)) || hasDebtRemark(cell);
		if (place === quantityPlace) return hasDebtRemark;
		if (NAMES_A_WALLET.test(words)) return () => false;
		if (NAMES_A_WORTH.test(words)) return (cell) => isNegative(cell) || hasDebtRemark(cell);
		const isFlag = namesOnlyDebts(header);
		return (cell, symbol) =>
			(isFlag && isYes(cell)) ||
			((isDebtLabel(cell) || DEBT_TOKEN.test(String(cell))) && wordsIn(cell) !== wordsIn(symbol));
	});
	return (cells) => tests.some((test, place) => test(cells[place], cells[symbolPlace ?? -1]));
}
