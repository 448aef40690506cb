import { answerOf, noticesIn, tablesIn } from '../shared/chat/answer';
import {
	currentType,
	isAlert,
	isQuestion,
	markdownOf,
	questionOf,
	tableOf,
	typeOf,
} from '../shared/chat/events';
import { noticeOf } from '../shared/chat/notices';
import { rowsOf } from '../shared/chat/tables';
import type { Transcript } from '../shared/chat/transcript';
import type { JsonRecord } from '../shared/json';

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

export function toEvents(transcript: Transcript, sessionId: string, types: string[]): JsonRecord[] {
	const wanted = new Set(types.map((type) => type.toLowerCase()));
	const isWanted = (type: string) => wanted.has(type) || wanted.has(currentType(type));
	const { events } = transcript;
	// In place, as a reply may have hundreds of thousands.
	for (const event of events) event.sessionId ??= sessionId;
	return wanted.size === 0 ? events : events.filter((event) => isWanted(typeOf(event)));
}

function saidInstead(block: JsonRecord): string {
	const notice = noticeOf(block);
	if (notice !== undefined) return `It warns: ${notice}`;
	return isQuestion(block)
		? `It asks: ${questionOf(block).prompt}`
		: `It sent a block of type ${typeOf(block)}.`;
}

export function toAnswer(transcript: Transcript, sessionId: string): JsonRecord {
	const { text, blocks, inputRequest, events, unreadEvents } = transcript;
	const answer: JsonRecord = { ...answerOf(transcript), sessionId };
	const notices = noticesIn(transcript);
	if (notices.length > 0) answer.notices = notices;
	if (text.trim() === '' && tablesIn(transcript).length === 0) {
		const others = blocks.filter((block) => typeOf(block) !== 'markdown');
		if (others.length > 0) answer.warning = [NO_TEXT, ...others.map(saidInstead)].join(' ');
		else if (inputRequest === null) return { ...answer, warning: NOTHING_RECOGNISED, events };
	}
	return unreadEvents.length > 0 ? { ...answer, unreadEvents } : answer;
}

/** The answer with nothing empty and nothing said twice, to spare an agent's context. */
export function toCompactAnswer(transcript: Transcript, sessionId: string): JsonRecord {
	const blocks = transcript.blocks.filter(
		(block) =>
			!tableOf(block) && !markdownOf(block) && !isAlert(block) && block !== transcript.inputRequest,
	);
	return Object.fromEntries(
		Object.entries({ ...toAnswer(transcript, sessionId), blocks }).filter(
			([, value]) => value !== null && !(Array.isArray(value) && value.length === 0),
		),
	);
}

export function toRows(
	transcript: Transcript,
	sessionId: string,
	withTitle: boolean,
): JsonRecord[] {
	const notices = noticesIn(transcript);
	const rows = tablesIn(transcript).flatMap((table) => {
		const extra: JsonRecord = withTitle ? { tableTitle: table.title, sessionId } : { sessionId };
		// On every row, as a filter or a limit may keep any one of them.
		if (notices.length > 0) extra.notices = notices;
		return rowsOf(table, Object.keys(extra)).map((row) => ({ ...row, ...extra }));
	});
	return rows.length > 0 ? rows : [{ warning: NO_ROWS, ...toAnswer(transcript, sessionId) }];
}
