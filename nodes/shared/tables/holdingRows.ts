// Walks through one table of an answer, and keeps track of whose rows they are.
import type { Wallet } from '../input/wallet';
import { isDebtLabel, namesOnlyDebts } from './debts';
import { tradesIn } from './trades';
import { columnsOf, placesIn } from './columns';
import { textOfCell, type AnswerTable } from './table';
import { chainNamed, type Mention, type Owners } from './owners';
import { isAboutWholeWallet, statementReader, type Position, type Statement } from './positions';

export interface TableRow {
	/** The wallets that it may be of. */
	owners: Wallet[];
	/** Whether the answer names a wallet for it at all. */
	namesWallet: boolean;
	chain?: string;
	says: Statement;
}

export type Held = TableRow & { says: Position };

export const isHeld = (row: TableRow): row is Held => typeof row.says === 'object';

/** The one address that a row is of, on whichever chain. */
export const ownerOf = ({ owners }: TableRow): Wallet | undefined =>
	owners.every(({ address }) => address.toLowerCase() === owners[0].address.toLowerCase())
		? owners.at(0)
		: undefined;

export const chainOf = ({ owners, chain }: TableRow): string | null =>
	chain ?? (owners.length === 1 ? owners[0].chain : null);

export const isPlaced = (row: TableRow): boolean =>
	ownerOf(row) !== undefined && chainOf(row) !== null;

const NOT_OF_HOLDINGS =
	/\b(transactions?|transfers?|trades|swaps|activity|history|suggest\w*|recommend\w*|proposed|opportunit\w+)\b/i;
const TOTAL =
	/^(grand |sub-? ?|wallet |portfolio |net )?totals?\b|\b(sub)?totals?:?$|^(sum|net worth|net value|all wallets|combined):?$/i;
const SAME_AS_ABOVE = /^([-–—"″〃↳]*|same|ditto)$/i;
const HEADING_OF_ASSETS =
	/^(assets|holdings|tokens|wallet|supplied|deposits|collateral|staked):?$/i;

/** Such as "Total debt: $900", which says nothing of the table below it. */
const STATES_A_FIGURE = /(:|\b(is|of|has|have))\s*[-~]?\$?\d[^:]*$/;

const LONGEST_HEADING = 30;

const lastSentenceOf = (text = '') => text.split(/(?<=[.!?])\s+/).at(-1) ?? '';

function isTitledDebts(titles: string[]): boolean {
	const [nearest, before = ''] = titles.slice(-2).reverse();
	const isDebts = (text: string) => namesOnlyDebts(text) && !STATES_A_FIGURE.test(text);
	// A sentence may stand between a heading and its table.
	const hasHeadingAbove =
		before.length < LONGEST_HEADING && /[.:]$/.test(nearest) && !/[.:]$/.test(before);
	return isDebts(lastSentenceOf(nearest)) || (hasHeadingAbove && isDebts(before));
}

function listsSomethingElse({ headers, titles, rows }: AnswerTable): boolean {
	const title = lastSentenceOf(titles.at(-1));
	const numbered = rows.map((cells, index) => ({ number: index + 1, cells }));
	return (
		(NOT_OF_HOLDINGS.test(title) && !/hold|balance/i.test(title)) ||
		tradesIn(headers, numbered, []) !== undefined
	);
}

function mentionInTitles(titles: string[], owners: Owners): Mention {
	const mentions = titles.map((text) => owners.mentionIn(text));
	return {
		wallets: mentions.findLast(({ wallets }) => wallets)?.wallets,
		// A long sentence may speak of any chain.
		chain: mentions.findLast(({ chain }, index) => chain && titles[index].length < 80)?.chain,
	};
}

/** None for a table that does not list holdings. */
export function rowsOfTable(table: AnswerTable, owners: Owners): TableRow[] {
	const { headers, titles } = table;
	const columns = columnsOf(table);
	if (placesIn(columns).length === 0 || listsSomethingElse(table)) return [];
	const statementsIn = statementReader(table, columns);
	const isOfDebts = isTitledDebts(titles) || namesOnlyDebts(headers[columns.symbol ?? -1] ?? '');
	const ofTitles = mentionInTitles(titles, owners);
	const mentionIn = (text: string): Mention => {
		const { wallets, chain = ofTitles.chain } = owners.mentionIn(text);
		return { wallets, chain };
	};
	let whose = ofTitles;
	let isUnderDebts = isOfDebts;

	/** A row of one cell may be a heading, or a line of text that Markdown took for the last row. */
	function takeAsHeading(text: string): boolean {
		const mention = mentionIn(text);
		if (mention.wallets) [whose, isUnderDebts] = [mention, isOfDebts];
		else if (isDebtLabel(text) && text !== 'DEBT') isUnderDebts = true;
		else if (HEADING_OF_ASSETS.test(text)) isUnderDebts = false;
		else return text.split(' ').length > 3;
		return true;
	}

	const rows = table.rows.flatMap((cells): TableRow[] => {
		const texts = headers.map((_, place) => textOfCell(cells[place]));
		const textAt = (place = -1) => texts[place] ?? '';
		const [first, ...others] = texts.filter(Boolean);
		const isTotal = [0, ...columns.wallets, columns.chain, columns.symbol].some((place) =>
			TOTAL.test(textAt(place)),
		);
		if (first === undefined || isTotal) return [];
		if (others.length === 0 && !isAboutWholeWallet(first) && takeAsHeading(first)) return [];
		const wallet = columns.wallets
			.map((place) => texts[place])
			.join(' ')
			.trim();
		if (!SAME_AS_ABOVE.test(wallet)) whose = mentionIn(wallet);
		if (!SAME_AS_ABOVE.test(textAt(columns.chain)))
			whose = { ...whose, chain: chainNamed(textAt(columns.chain)) };
		const row = {
			owners: owners.candidatesFor(whose),
			namesWallet: whose.wallets !== undefined,
			chain: whose.chain,
		};
		return statementsIn(cells, isUnderDebts).map((says) => ({ ...row, says }));
	});
	const hasCoins = columns.symbol !== undefined || rows.some(({ says }) => says !== 'incomplete');
	return hasCoins ? rows : [];
}
