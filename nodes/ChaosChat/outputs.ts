import { listOf } from '../shared/alerts/wording';
import { isAlert, isQuestion, proseOf, questionOf, tableOf } from '../shared/chat/blocks';
import { currentType, typeOf } from '../shared/chat/events';
import { noticeOf, noticesIn } from '../shared/chat/notices';
import { rowsOf } from '../shared/chat/tables';
import type { Transcript } from '../shared/chat/transcript';
import type { Wallet } from '../shared/input/wallet';
import { at, type JsonRecord } from '../shared/json';
import { answerOf, tablesAndProseOf } from '../shared/message/read/answerTables';
import type { TextAndTables } from '../shared/message/read/tablesInText';
import { hideSureSecrets } from '../shared/secrets/hideSecrets';
import { namesOnlyDebts } from '../shared/tables/debts';
import { noticesOfTables } from '../shared/tables/leftOut';
import { answerTableOf } from '../shared/tables/table';
import { blockInMarkdown, questionInMarkdown } from './forwarded';

const NOTHING_RECOGNISED =
	"No answer was recognised in Chaos's reply. Its raw events are in the 'events' field.";
const NO_ROWS = "Chaos's answer has no table rows. The answer itself is in this item.";
const NO_TEXT = "Chaos's answer has no text.";

/** Our part of an item's warning, without any words of Chaos's. */
export function ownWarningIn({ warning }: JsonRecord = {}): string | undefined {
	return [NOTHING_RECOGNISED, NO_ROWS, NO_TEXT].find(
		(own) => typeof warning === 'string' && warning.startsWith(own),
	);
}

/** What is known of the question. */
export interface Asked {
	sessionId: string;
	wallets?: Wallet[];
}

export function toEvents(
	transcript: Transcript,
	{ sessionId }: Asked,
	types: string[],
): JsonRecord[] {
	const wanted = new Set(types.map((type) => type.toLowerCase()));
	const isWanted = (type: string) => wanted.has(type) || wanted.has(currentType(type));
	const { events } = transcript;
	// In place, as a reply may have hundreds of thousands.
	for (const event of events) event.sessionId ??= sessionId;
	for (const event of transcript.thinkingEvents) event.isThinking = true;
	return wanted.size === 0 ? events : events.filter((event) => isWanted(typeOf(event)));
}

function saidInstead(block: JsonRecord): string {
	const notice = noticeOf(block);
	if (notice !== undefined) return `It warns: ${notice}`;
	return isQuestion(block)
		? `It asks: ${questionOf(block).prompt}`
		: `It sent a block of type ${typeOf(block)}.`;
}

export const leftOutOf = ({ tables, prose }: TextAndTables, { wallets = [] }: Asked): string[] =>
	noticesOfTables(tables.map(answerTableOf), prose, wallets);

const allNoticesOf = (transcript: Transcript, found: TextAndTables, asked: Asked): string[] => [
	...noticesIn(transcript),
	...leftOutOf(found, asked),
];

export function toAnswer(
	transcript: Transcript,
	asked: Asked,
	found = tablesAndProseOf(transcript),
): JsonRecord {
	const { text, blocks, inputRequest, events, unreadEvents } = transcript;
	const answer: JsonRecord = { ...answerOf(transcript, found.tables), sessionId: asked.sessionId };
	const notices = allNoticesOf(transcript, found, asked);
	if (notices.length > 0) answer.notices = notices;
	if (text.trim() === '' && found.tables.length === 0) {
		const others = blocks.filter((block) => proseOf(block) === undefined);
		if (others.length > 0) answer.warning = [NO_TEXT, ...others.map(saidInstead)].join(' ');
		else if (inputRequest === null) return { ...answer, warning: NOTHING_RECOGNISED, events };
	}
	return unreadEvents.length > 0 ? { ...answer, unreadEvents } : answer;
}

/** The answer with nothing empty and nothing said twice, to spare an agent's context. */
export function toCompactAnswer(transcript: Transcript, asked: Asked): JsonRecord {
	const { thinking, ...answer } = toAnswer(transcript, asked);
	const requests = new Set(transcript.inputRequests);
	const blocks = transcript.blocks.filter(
		(block) => !tableOf(block) && !proseOf(block) && !isAlert(block) && !requests.has(block),
	);
	const tables = listOf(answer.tables).filter((table) => !at(table, 'isInText'));
	return Object.fromEntries(
		Object.entries({ ...answer, thinking: thinking || null, tables, blocks }).filter(
			([, value]) => value !== null && !(Array.isArray(value) && value.length === 0),
		),
	);
}

/** In Markdown. Secrets go first, as an escaped one would not be found later. */
function besideTables({ blocks, inputRequests }: Transcript, prose: string): string {
	const others = blocks.filter(
		(block) => !tableOf(block) && !isQuestion(block) && blockInMarkdown(block) !== '',
	);
	const questions = inputRequests.map((request) => hideSureSecrets({ request }).request);
	return [
		prose,
		...others.map(hideSureSecrets).map(blockInMarkdown),
		...questions.map(questionInMarkdown),
	]
		.filter(Boolean)
		.join('\n\n');
}

/** What rows have beside their cells. Left open, they have it only where they would mislead without. */
export interface RowExtras {
	withTitle?: boolean;
	withText?: boolean;
}

export function toRows(transcript: Transcript, asked: Asked, extras: RowExtras = {}): JsonRecord[] {
	const found = tablesAndProseOf(transcript);
	const { tables, prose } = found;
	const {
		withTitle = tables.some(({ title }) => title && (tables.length > 1 || namesOnlyDebts(title))),
		withText = transcript.sections.some((section) => 'text' in section && section.standsApart),
	} = extras;
	const notices = allNoticesOf(transcript, found, asked);
	const { sessionId } = asked;
	const rows = tables.flatMap((table) => {
		const extra: JsonRecord = withTitle ? { tableTitle: table.title, sessionId } : { sessionId };
		// On every row, as a filter or a limit may keep any one of them.
		if (notices.length > 0) extra.notices = notices;
		return rowsOf(table, [...Object.keys(extra), 'answerText']).map((row) => ({
			...row,
			...extra,
		}));
	});
	if (rows.length === 0) return [{ warning: NO_ROWS, ...toAnswer(transcript, asked, found) }];
	// Once only, as it may be long, and a sheet would store it with every row.
	const text = withText ? besideTables(transcript, prose) : '';
	if (text !== '') rows[0].answerText = text;
	return rows;
}
