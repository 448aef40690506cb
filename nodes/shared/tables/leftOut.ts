// Notices what the tables of an answer leave out, and says so.
import { joined } from '../alerts/wording';
import { walletInWords, type WalletOnChain } from '../chat/holding';
import { isGarbledRow } from '../chat/mendTables';
import { CUT_SHORT } from '../chat/notices';
import type { Wallet } from '../input/wallet';
import { clipped } from '../text';
import { columnsOf } from './columns';
import { ownedRowsOf, type Whose } from './ownedRows';
import { Owners, saysUnread } from './owners';
import { textOfCell, type AnswerTable } from './table';

const MOST_NAMED = 10;
const LONGEST_SENTENCE = 1000;

/** How the notices begin that say that something is missing. */
const LEFT_OUT = {
	wallet: 'Not read, which does not mean empty',
	part: 'Only partly read',
	unnamed: 'Left out, as Chaos names no coin or amount of it',
	row: 'Not read, as it has more cells than its table has columns',
};

export const saysLeftOut = (notice: string): boolean =>
	[...Object.values(LEFT_OUT), CUT_SHORT].some((opening) => notice.startsWith(opening));

export const onChain = ({ address, name, chain }: Wallet): WalletOnChain => ({
	wallet: address,
	walletName: name ?? null,
	chain,
});

export const namesOf = (wallets: Wallet[]): string[] => wallets.map(onChain).map(walletInWords);

export function listInWords(entries: string[]): string {
	const more = entries.length - MOST_NAMED;
	const first = entries.slice(0, MOST_NAMED).map((entry) => clipped(entry, 200));
	return joined(' and ', first.join(', '), more > 0 && `${more} more`);
}

/** None if nothing is missing. */
export const noticeAbout = (what: keyof typeof LEFT_OUT, entries: string[]): string[] =>
	entries.length > 0 ? [`${LEFT_OUT[what]}: ${listInWords(entries)}.`] : [];

/** Those of a row's owners that are on the chain which it names. */
export const walletsOf = ({ owners, chain }: Whose): Wallet[] =>
	owners.filter((wallet) => wallet.chain === (chain ?? wallet.chain));

/** Those that the answer's words say could not be read. */
function saidToBeUnread(prose: string, owners: Owners): Wallet[] {
	return prose
		.split(/\n|(?<=[^.][.!?])\s/)
		.filter(saysUnread)
		.map((sentence) => owners.mentionIn(sentence.slice(0, LONGEST_SENTENCE)))
		.flatMap((mention) => (mention.wallets ? owners.candidatesFor(mention) : []));
}

/** A column of any name counts, such as "Borrower", if it holds the wallets. */
function walletsListedIn(table: AnswerTable, owners: Owners): Wallet[] {
	const columns = columnsOf(table);
	const holdsWallets = (place: number) =>
		table.rows.some((cells) => owners.mentionIn(textOfCell(cells[place])).wallets?.length);
	const wallets =
		columns.wallets.length > 0 ? columns.wallets : [...table.headers.keys()].filter(holdsWallets);
	return ownedRowsOf(table, { ...columns, wallets }, owners)
		.filter(({ namesWallet }) => namesWallet)
		.flatMap(walletsOf);
}

/** For tables of any subject. One that names no wallet, such as of yields, leaves none out. */
export function noticesOfTables(tables: AnswerTable[], prose: string, wallets: Wallet[]): string[] {
	const garbled = tables
		.flatMap(({ rows }) => rows.map((cells) => cells.map(textOfCell)))
		.flatMap((texts) => (isGarbledRow(texts) ? texts[0] : []));
	if (wallets.length === 0 || tables.length === 0) return noticeAbout('row', garbled);
	const owners = new Owners(wallets);
	const listed = new Set(tables.flatMap((table) => walletsListedIn(table, owners)));
	const failed = new Set(saidToBeUnread(prose, owners));
	const unread = wallets.filter((each) => (listed.size > 0 ? !listed.has(each) : failed.has(each)));
	return [...noticeAbout('wallet', namesOf(unread)), ...noticeAbout('row', garbled)];
}
