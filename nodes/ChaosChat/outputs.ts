import type { JsonRecord } from '../shared/json';
import { markdownOf, tableOf, typeOf, type RawTable } from './events';
import { rowsOf } from './tables';
import type { Transcript } from './transcript';

export const NOTHING_RECOGNISED =
	"No answer was recognised in Chaos's reply. Its raw events are in the 'events' field.";
export const NO_ROWS = "Chaos's answer has no table rows. The answer itself is in this item.";

function tablesIn({ blocks }: Transcript): RawTable[] {
	return blocks.flatMap((block) => tableOf(block) ?? []);
}

export function toEvents(transcript: Transcript, sessionId: string, types: string[]): JsonRecord[] {
	const wanted = new Set(types.map((type) => type.toLowerCase()));
	return transcript.events
		.filter((event) => wanted.size === 0 || wanted.has(typeOf(event)))
		.map((event) => ({ ...event, sessionId: event.sessionId ?? sessionId }));
}

export function toAnswer(transcript: Transcript, sessionId: string): JsonRecord {
	const { text, blocks, followUps, inputRequest, events, unreadEvents } = transcript;
	const tables = tablesIn(transcript).map((table) => ({ title: table.title, rows: rowsOf(table) }));
	const answer = { text, tables, blocks, followUps, inputRequest, sessionId };
	const hasBlock = blocks.some((block) => typeOf(block) !== 'markdown');
	if (text.trim() === '' && !hasBlock && inputRequest === null) {
		return { ...answer, warning: NOTHING_RECOGNISED, events };
	}
	return unreadEvents.length > 0 ? { ...answer, unreadEvents } : answer;
}

/** The answer with nothing empty and nothing said twice, to spare an agent's context. */
export function toCompactAnswer(transcript: Transcript, sessionId: string): JsonRecord {
	const blocks = transcript.blocks.filter((block) => !tableOf(block) && !markdownOf(block));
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
	const rows = tablesIn(transcript).flatMap((table) => {
		const extra: JsonRecord = withTitle ? { tableTitle: table.title, sessionId } : { sessionId };
		return rowsOf(table, Object.keys(extra)).map((row) => ({ ...row, ...extra }));
	});
	return rows.length > 0 ? rows : [{ warning: NO_ROWS, ...toAnswer(transcript, sessionId) }];
}
