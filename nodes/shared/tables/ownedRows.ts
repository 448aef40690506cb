// Walks through one table of an answer, and keeps track of whose rows they are.
import { isGarbledRow } from '../chat/mendTables';
import type { Cell } from '../input/grid';
import type { Wallet } from '../input/wallet';
import type { Columns } from './columns';
import { isDebtLabel, namesOnlyDebts } from './debts';
import { chainNamed, saysUnread, type Mention, type Owners } from './owners';
import { isAboutWholeWallet } from './positions';
import { textOfCell, type AnswerTable } from './table';

export interface Whose {
	/** The wallets that it may be of. */
	owners: Wallet[];
	/** Whether the answer names a wallet for it at all. */
	namesWallet: boolean;
	chain?: string;
}

export interface OwnedRow extends Whose {
	cells: Cell[];
	isUnderDebts: boolean;
	/** It had more cells than the header, so it is not known which is which. */
	isGarbled: boolean;
}

const TOTAL =
	/^(grand |sub-? ?|wallet |portfolio |net )?totals?\b|\b(sub)?totals?:?$|^(sum|net worth|net value|all wallets|combined):?$/i;
const SAME_AS_ABOVE = /^([-–—"″〃↳]*|same|ditto)$/i;
const HEADING_OF_ASSETS =
	/^(assets|holdings|tokens|wallet|supplied|deposits|collateral|staked):?$/i;

/** Such as "Total debt: $900", which says nothing of the table below it. */
const STATES_A_FIGURE = /(:|\b(is|of|has|have))\s*[-~]?\$?\d[^:]*$/;

const LONGEST_HEADING = 30;

export const lastSentenceOf = (text = ''): string => text.split(/(?<=[.!?])\s+/).at(-1) ?? '';

function isTitledDebts({ title, titles }: AnswerTable): boolean {
	const [nearest, before = ''] = titles.slice(-2).reverse();
	const isDebts = (text: string) => namesOnlyDebts(text) && !STATES_A_FIGURE.test(text);
	// A sentence may stand between a heading and its table.
	const hasHeadingAbove =
		before.length < LONGEST_HEADING && /[.:]$/.test(nearest) && !/[.:]$/.test(before);
	return (
		isDebts(lastSentenceOf(title ?? '')) ||
		isDebts(lastSentenceOf(nearest)) ||
		(hasHeadingAbove && isDebts(before))
	);
}

function mentionInTitles(titles: string[], owners: Owners): Mention {
	const mentions = titles.map((text) => (saysUnread(text) ? {} : owners.mentionIn(text)));
	return {
		wallets: mentions.findLast(({ wallets }) => wallets)?.wallets,
		// A long sentence may speak of any chain.
		chain: mentions.findLast(({ chain }, index) => chain && titles[index].length < 80)?.chain,
	};
}

/** Without its totals, and the rows that are headings. */
export function ownedRowsOf(table: AnswerTable, columns: Columns, owners: Owners): OwnedRow[] {
	const { headers, titles } = table;
	const isOfDebts = isTitledDebts(table) || namesOnlyDebts(headers[columns.symbol ?? -1] ?? '');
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

	return table.rows.flatMap((cells): OwnedRow[] => {
		const texts = headers.map((_, place) => textOfCell(cells[place]));
		const textAt = (place = -1) => texts[place] ?? '';
		const [first, ...others] = texts.filter(Boolean);
		const isTotal = [0, ...columns.wallets, columns.chain, columns.symbol].some((place) =>
			TOTAL.test(textAt(place)),
		);
		if (first === undefined || isTotal) return [];
		if (isGarbledRow(texts)) {
			const { wallets = whose.wallets } = mentionIn(first);
			const candidates = owners.candidatesFor({ wallets });
			return [{ cells, owners: candidates, namesWallet: false, isUnderDebts, isGarbled: true }];
		}
		if (others.length === 0 && !isAboutWholeWallet(first) && takeAsHeading(first)) return [];
		const wallet = columns.wallets
			.map((place) => texts[place])
			.join(' ')
			.trim();
		if (!SAME_AS_ABOVE.test(wallet)) whose = mentionIn(wallet);
		if (!SAME_AS_ABOVE.test(textAt(columns.chain)))
			whose = { ...whose, chain: chainNamed(textAt(columns.chain)) };
		return [
			{
				cells,
				owners: owners.candidatesFor(whose),
				namesWallet: whose.wallets !== undefined,
				chain: whose.chain,
				isUnderDebts,
				isGarbled: false,
			},
		];
	});
}
