// Makes one list of holdings of all the tables in an answer, and says what it leaves out.
import { counted, joined } from '../../shared/alerts/wording';
import { questionOf } from '../../shared/chat/blocks';
import type { AskedWallet, HoldingItem } from '../../shared/chat/holding';
import { noticesIn } from '../../shared/chat/notices';
import type { Transcript } from '../../shared/chat/transcript';
import { Failure } from '../../shared/failure';
import type { Wallet } from '../../shared/input/wallet';
import { tablesAndProseOf } from '../../shared/message/read/answerTables';
import type { Amount } from '../../shared/tables/amounts';
import {
	chainOf,
	isHeld,
	isPlaced,
	ownerOf,
	rowsOfTable,
	unnamedIn,
	type Held,
	type TableRow,
} from '../../shared/tables/holdingRows';
import { listInWords, namesOf, noticeAbout, onChain, walletsOf } from '../../shared/tables/leftOut';
import { Owners } from '../../shared/tables/owners';
import { withoutRepeats } from '../../shared/tables/repeats';
import { answerTableOf, type AnswerTable } from '../../shared/tables/table';

export interface Question {
	wallets: Wallet[];
	sessionId: string;
	asOf: string;
}

function nothingUsable(transcript: Transcript, tables: AnswerTable[], sessionId: string): Failure {
	const { text, inputRequest, events } = transcript;
	const described = tables.map(
		({ headers, rows }) => `A table of ${counted(rows.length, 'row')}: ${headers.join(', ')}.`,
	);
	const question = inputRequest && questionOf(inputRequest).prompt;
	const arrived = joined(' ', ...noticesIn(transcript), question, ...described, text);
	const failure = new Failure("Chaos's answer has no table of holdings", {
		said: arrived || (events.length > 0 ? JSON.stringify(events.slice(0, 20)) : undefined),
		advice: 'That does not mean that the wallets are empty. Run it again.',
	});
	failure.details = { sessionId, partialText: text };
	return failure;
}

function itemOf(
	row: Held,
	asOf: string,
): Omit<HoldingItem, 'walletsNotRead' | 'notices' | 'sessionId'> {
	const { symbol, protocol, isDebt, quantity, value } = row.says;
	const signed = ({ value: size }: Amount) => (size !== null && isDebt ? 0 - Math.abs(size) : size);
	const owner = ownerOf(row);
	const unplaced = owner
		? 'The answer does not say which chain it is on.'
		: 'The answer does not show which of your wallets it is in.';
	return {
		wallet: owner?.address ?? null,
		walletName: owner?.name ?? null,
		chain: chainOf(row),
		symbol,
		quantity: signed(quantity),
		valueUsd: signed(value),
		asOf,
		protocol,
		isDebt,
		isRounded: quantity.isRounded || value.isRounded,
		quantityAsWritten: quantity.asWritten,
		valueUsdAsWritten: value.asWritten,
		warning: joined(' ', !isPlaced(row) && unplaced, quantity.warning, value.warning) || null,
	};
}

/** Sorts the wallets that were asked about by what the rows say of them. */
function coverageOf(rows: TableRow[], wallets: Wallet[]) {
	const [holding, empty, doubtful] = [new Set<Wallet>(), new Set<Wallet>(), new Set<Wallet>()];
	for (const row of rows) {
		if (row.says === 'incomplete' || (isHeld(row) && !isPlaced(row))) {
			for (const wallet of row.owners) doubtful.add(wallet);
		} else if (ownerOf(row) && (isHeld(row) || row.says === 'empty')) {
			for (const wallet of walletsOf(row)) (isHeld(row) ? holding : empty).add(wallet);
		}
	}
	return {
		empty: wallets.filter((each) => empty.has(each) && !holding.has(each) && !doubtful.has(each)),
		partly: wallets.filter((each) => doubtful.has(each) && holding.has(each)),
		unread: wallets.filter(
			(each) => !holding.has(each) && (doubtful.has(each) || !empty.has(each)),
		),
	};
}

export function holdingsIn(
	transcript: Transcript,
	{ wallets, sessionId, asOf }: Question,
	warn: (message: string) => void,
	recordWallets?: (wallets: AskedWallet[]) => void,
): HoldingItem[] {
	const tables = tablesAndProseOf(transcript).tables.map(answerTableOf);
	const owners = new Owners(wallets);
	const rows = withoutRepeats(tables.map((table) => rowsOfTable(table, owners)));
	const { empty, partly, unread } = coverageOf(rows, wallets);
	const held = rows.filter(isHeld);
	const found = new Map<Wallet, AskedWallet['found']>([
		// A debt or a position that names no coin is still something.
		...(unnamedIn(rows).length > 0 ? [] : empty).map((each) => [each, 'empty'] as const),
		...[...unread, ...partly].map((each) => [each, 'unread'] as const),
	]);
	recordWallets?.(
		wallets.map((each) => ({ ...onChain(each), found: found.get(each) ?? 'holdings' })),
	);
	if (held.length === 0 && unread.length + unnamedIn(rows).length > 0)
		throw nothingUsable(transcript, tables, sessionId);
	const own = [
		...noticeAbout('wallet', namesOf(unread)),
		...noticeAbout('part', namesOf(partly)),
		...noticeAbout('unnamed', unnamedIn(rows)),
		...(empty.length > 0 ? [`Chaos lists no holdings in ${listInWords(namesOf(empty))}.`] : []),
	];
	const ofAnswer = {
		walletsNotRead: [...unread, ...partly].map(onChain),
		notices: [...noticesIn(transcript), ...own],
		sessionId,
	};
	const items = held.map((row) => ({ ...itemOf(row, asOf), ...ofAnswer }));
	for (const text of own) warn(text);
	const doubted = items.filter(({ warning }) => warning !== null).length;
	if (doubted > 0)
		warn(
			`${doubted} of ${counted(items.length, 'holding')} could not be read in full. See their field 'warning'.`,
		);
	return items;
}
