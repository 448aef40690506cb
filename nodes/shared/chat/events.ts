// What an event means. Chaos documents `data.block` and `data.status`. Every other key is a guess,
// or of its earlier SDK.
import { partsOfError } from '../api/badReplies';
import type { FailureParts } from '../failure';
import { firstText, isRecord, type Json, type JsonRecord } from '../json';
import { find, isList, isText, TEXT_KEYS } from './find';

export type Meaning =
	| { kind: 'started' | 'finished' | 'status' | 'metadata' | 'unread' }
	| { kind: 'failure'; parts: FailureParts }
	| { kind: 'text' | 'progress'; text: string }
	| { kind: 'blocks'; blocks: JsonRecord[] }
	| { kind: 'followUps'; followUps: Json[] }
	| { kind: 'inputRequest'; request: Json };

const UNREAD: Meaning = { kind: 'unread' };

const isBlock = (value: Json | undefined): value is JsonRecord =>
	isRecord(value) && (isText(value.type) || isText(value.blockType) || 'tableRows' in value);
const isBlockOrBlocks = (value: Json | undefined): value is JsonRecord | JsonRecord[] =>
	isBlock(value) || (isList(value) && value.every(isBlock));

export function typeOf({ type, blockType }: JsonRecord): string {
	// Nearly every event of a long reply is text.
	return type === 'text' ? type : (firstText(type, blockType)?.trim().toLowerCase() ?? '');
}

const EARLIER_TYPES = new Map([
	['agent_status_change', 'status'],
	['agent_message', 'text'],
	['report', 'block'],
]);

/** What today's SDK calls an event of this type. */
export const currentType = (type: string): string => EARLIER_TYPES.get(type) ?? type;

/** The event's own type is not the error's. */
const failureOf = (event: JsonRecord): Meaning => ({
	kind: 'failure',
	parts: partsOfError({ ...event, type: null }),
});

function readStatus(event: JsonRecord): Meaning {
	const state = find(event, ['status', 'state', 'value'], isText)?.trim().toLowerCase();
	if (state === undefined) return event.error ? failureOf(event) : UNREAD;
	if (/^(error|fail|cancel|abort)/.test(state)) return failureOf(event);
	if (/^(done|completed?|finished|success)$/.test(state)) return { kind: 'finished' };
	return { kind: state === 'processing' ? 'started' : 'status' };
}

function readText(event: JsonRecord, kind: 'text' | 'progress'): Meaning {
	const text = find(event, TEXT_KEYS, isText);
	return text === undefined ? UNREAD : { kind, text };
}

function readBlocks(event: JsonRecord): Meaning {
	const blocks = 'tableRows' in event ? event : find(event, ['block', 'blocks'], isBlockOrBlocks);
	return blocks === undefined
		? readText(event, 'text')
		: { kind: 'blocks', blocks: [blocks].flat() };
}

function readFollowUps(event: JsonRecord): Meaning {
	const keys = [
		'suggestions',
		'followUpSuggestions',
		'follow_up_suggestions',
		'questions',
		'queries',
	];
	const followUps = find(event, keys, isList);
	return followUps === undefined ? UNREAD : { kind: 'followUps', followUps };
}

export function readEvent(event: JsonRecord): Meaning {
	switch (typeOf(event)) {
		case 'status':
		case 'agent_status_change':
			return readStatus(event);
		case 'text':
			return readText(event, 'text');
		case 'agent_message':
			return readText(event, 'progress');
		case 'block':
		case 'report':
			return readBlocks(event);
		case 'follow_up_suggestions':
			return readFollowUps(event);
		case 'input':
			return { kind: 'inputRequest', request: [event.data, event.content].find(isRecord) ?? event };
		case 'metadata':
			return { kind: 'metadata' };
		case 'error':
			return failureOf(event);
		case '':
			return event.error || event.status === 'failed' ? failureOf(event) : UNREAD;
		default:
			return UNREAD;
	}
}
