// Sorts a run's items into rows and signs that something is missing.
import { listOf } from '../../shared/alerts/wording';
import { isHolding, walletInWords, type WalletOnChain } from '../../shared/chat/holding';
import { CUT_SHORT } from '../../shared/chat/notices';
import { isBlank } from '../../shared/input/values';
import { at, firstText, isRecord, type JsonRecord } from '../../shared/json';
import { isError } from '../../shared/message/read/recognize';
import { textsIn } from '../../shared/message/read/records';
import { newLayoutReader, type Cells } from './columns';

export interface InputRow extends Cells {
	/** Of its item. */
	index: number;
	json: JsonRecord;
}

export interface Input {
	rows: InputRow[];
	/** Why rows may be missing, such as a step that failed. */
	failure?: string;
	/** The rows are those of Get Holdings. */
	areHoldings: boolean;
	/** A model wrote the headers and the names. */
	isOfModel: boolean;
	/** What Get Holdings said that it could not read, in words, by wallet and chain. */
	walletsNotRead?: Map<string, string>;
	/** Chaos's warnings. */
	notices: string[];
	/** When Chaos last answered. */
	asOf?: number;
}

export const walletIdOf = ({ wallet, chain }: JsonRecord): string =>
	`wallet ${wallet} ${chain}`.toLowerCase();

const isEmpty = (json: JsonRecord) =>
	Object.keys(json).every((name) => name === 'row_number' || isBlank(json[name]));

function failureIn(json: JsonRecord): string | undefined {
	if (json.error && isError(json)) {
		const cause = firstText(json.error, at(json.error, 'message')) ?? 'no cause was given';
		return `A step failed: ${cause}`;
	}
	// Chat's item for an answer with no table.
	const isAnswer = 'sessionId' in json && Array.isArray(json.tables);
	return isAnswer
		? (firstText(json.warning) ??
				"Chaos's answer came whole. Set Chaos Chat's 'Output' to Table Rows.")
		: undefined;
}

/** @param followsChaos for rows from which a node in between removed the signs of that */
export function inputOf(items: JsonRecord[], followsChaos = false): Input {
	const cellsOf = newLayoutReader();
	const rows: InputRow[] = [];
	let failure: string | undefined;
	for (const [index, json] of items.entries()) {
		const own = failureIn(json);
		failure ??= own ?? (json.unfinished === true ? CUT_SHORT : undefined);
		if (own === undefined && !isEmpty(json)) rows.push({ ...cellsOf(json), index, json });
	}
	const areHoldings = rows.length > 0 && rows.every(({ json }) => isHolding(json));
	// The rows of one answer repeat these, so one row of each is enough.
	const ofAnswers = [
		...new Map(
			rows
				.filter(({ json }) => areHoldings || 'sessionId' in json)
				.map(({ json }) => [json.sessionId ?? json.asOf, json]),
		).values(),
	];
	const namesUnread = ofAnswers.some((json) => Array.isArray(json.walletsNotRead));
	const notRead = ofAnswers.flatMap((json) => listOf(json.walletsNotRead).filter(isRecord));
	const times = areHoldings ? ofAnswers.map(({ asOf }) => Date.parse(String(asOf)) || 0) : [];
	return {
		// A holding of no known wallet could pass for a new one. Its wallet is among those not read.
		rows: namesUnread
			? rows.filter(({ json }) => json.wallet !== null && json.chain !== null)
			: rows,
		failure,
		areHoldings,
		isOfModel: !areHoldings && (followsChaos || ofAnswers.length > 0),
		walletsNotRead: namesUnread
			? new Map(notRead.map((each) => [walletIdOf(each), walletInWords(each as WalletOnChain)]))
			: undefined,
		notices: [...new Set(ofAnswers.flatMap((json) => textsIn(json.notices)))],
		asOf: times.length > 0 ? times.reduce((a, b) => Math.max(a, b)) : undefined,
	};
}
