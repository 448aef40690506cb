// Sorts a run's items into rows and signs that something is missing.
import { listOf } from '../../../shared/alerts/wording';
import { isHolding, walletInWords, type WalletOnChain } from '../../../shared/chat/holding';
import { CUT_SHORT } from '../../../shared/chat/notices';
import { isBlank } from '../../../shared/input/values';
import { at, firstText, isRecord, type JsonRecord } from '../../../shared/json';
import { isError, isEvent } from '../../../shared/message/read/recognize';
import { textsIn } from '../../../shared/message/read/records';
import { newLayoutReader, type Cells } from './columns';
import { walletIdOf } from './wallets';

export interface InputRow extends Cells {
	/** Of its item. */
	index: number;
	json: JsonRecord;
}

/** For a row that no one item holds. */
export const NO_SOURCE: InputRow = { ...newLayoutReader()({}), index: 0, json: {} };

export interface Input {
	rows: InputRow[];
	/** Why rows may be missing, such as a step that failed. */
	failure?: string;
	/** What the workflow's builder can do about that. */
	advice?: string;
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

export const CHOOSE_ROWS = "Set Chaos Chat's 'Output' to Table Rows.";

/** Chat's output Events. A table's row could look like one, so this may only choose the advice. */
export const areEvents = (rows: InputRow[]): boolean => rows.some(({ json }) => isEvent(json));

const isEmpty = (json: JsonRecord) =>
	Object.keys(json).every((name) => name === 'row_number' || isBlank(json[name]));

type Problem = Pick<Input, 'failure' | 'advice'>;

/** After its first sentence, a node's error goes on with what to change in that node. */
function problemIn(text: string): Problem {
	const [failure, ...rest] = text.split(/\. (?=\p{Lu})/u);
	return { failure, advice: rest.join('. ') || undefined };
}

const HTML_TAG = /\s*<\/?(!doctype|html|head|title|body|center|h\d|hr|p|div)\b[^<>]{0,200}>\s*/gi;

function problemWith(json: JsonRecord): Problem | undefined {
	if (json.error && isError(json)) {
		const cause = firstText(json.error, at(json.error, 'message')) ?? 'no cause was given';
		return problemIn(`A step failed: ${cause.slice(0, 5000).replace(HTML_TAG, ' ')}`);
	}
	// Chat's item for an answer with no table.
	if (!('sessionId' in json && Array.isArray(json.tables))) return undefined;
	const warning = firstText(json.warning);
	return warning
		? problemIn(warning)
		: { failure: "Chaos's answer came whole", advice: CHOOSE_ROWS };
}

/** For an item whose values count, though others may be missing. */
function incompletenessOf(json: JsonRecord): Problem | undefined {
	if (json.unfinished === true) return { failure: CUT_SHORT };
	// GraphQL reports an error with status 200, and gives null for what it could not read.
	const cause = Array.isArray(json.errors) && firstText(at(json.errors[0], 'message'));
	return cause ? { failure: `The source reports an error: ${cause}` } : undefined;
}

/** @param followsChaos for rows from which a node in between removed the signs of that */
export function inputOf(items: JsonRecord[], followsChaos = false): Input {
	const cellsOf = newLayoutReader();
	const rows: InputRow[] = [];
	let problem: Problem | undefined;
	for (const [index, json] of items.entries()) {
		const own = problemWith(json);
		problem ??= own ?? incompletenessOf(json);
		if (own !== undefined || isEmpty(json)) continue;
		const { cells, layout } = cellsOf(json);
		rows.push({ cells, layout, index, json });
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
		...problem,
		areHoldings,
		isOfModel: !areHoldings && (followsChaos || ofAnswers.length > 0),
		walletsNotRead: namesUnread
			? new Map(notRead.map((each) => [walletIdOf(each), walletInWords(each as WalletOnChain)]))
			: undefined,
		notices: [...new Set(ofAnswers.flatMap((json) => textsIn(json.notices)))],
		asOf: times.length > 0 ? times.reduce((a, b) => Math.max(a, b)) : undefined,
	};
}
