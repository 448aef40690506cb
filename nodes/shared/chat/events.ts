// The only place that looks inside an event. Chaos publishes the type names of two SDK
// generations but not the keys that hold their content, so every key below is a guess.
import { partsOfError } from '../api/badReplies';
import type { FailureParts } from '../failure';
import { at, firstText, isRecord, type Json, type JsonRecord } from '../json';

export type Meaning =
	| { kind: 'started' | 'finished' | 'status' | 'unread' }
	| { kind: 'failure'; parts: FailureParts }
	| { kind: 'text' | 'progress'; text: string }
	| { kind: 'blocks'; blocks: JsonRecord[] }
	| { kind: 'followUps'; followUps: Json[] }
	| { kind: 'inputRequest'; request: Json };

export interface RawTable {
	title: string | null;
	headers: Json[];
	rows: Json[];
}

const WRAPPERS = ['content', 'data', 'payload'];
const TEXT_KEYS = ['text', 'markdown', 'message', 'delta', 'value'];
const UNREAD: Meaning = { kind: 'unread' };

/** The first value that fits, under one of the keys, directly or inside a usual wrapper. */
function find<T extends Json>(
	holder: JsonRecord,
	keys: string[],
	fits: (value: Json | undefined) => value is T,
): T | undefined {
	for (const key of keys) if (fits(holder[key])) return holder[key];
	// A second call, and not one list of both, as this runs for every event.
	return findInside(holder, WRAPPERS, keys, fits) ?? findInside(holder, keys, keys, fits);
}

function findInside<T extends Json>(
	holder: JsonRecord,
	wrappers: string[],
	keys: string[],
	fits: (value: Json | undefined) => value is T,
): T | undefined {
	for (const wrapper of wrappers) {
		const inner = holder[wrapper];
		if (fits(inner)) return inner;
		const found = isRecord(inner) ? find(inner, keys, fits) : undefined;
		if (found !== undefined) return found;
	}
	return undefined;
}

const isText = (value: Json | undefined): value is string => typeof value === 'string';
const isList = (value: Json | undefined): value is Json[] => Array.isArray(value);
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
			return { kind: 'inputRequest', request: isRecord(event.content) ? event.content : event };
		case 'error':
			return failureOf(event);
		case '':
			return event.error || event.status === 'failed' ? failureOf(event) : UNREAD;
		default:
			return UNREAD;
	}
}

export function markdownOf(block: JsonRecord): string | undefined {
	return typeOf(block) === 'markdown' ? find(block, TEXT_KEYS, isText) : undefined;
}

/** The table's fields are the one part of a reply that Chaos documents. */
export function tableOf(block: JsonRecord): RawTable | undefined {
	const table = [block, ...WRAPPERS.map((key) => block[key])].find((holder) =>
		isList(at(holder, 'tableRows')),
	);
	if (!isRecord(table)) return undefined;
	return {
		title: firstText(table.title, block.title),
		headers: isList(table.tableHeaders) ? table.tableHeaders : [],
		rows: table.tableRows as Json[],
	};
}

export const isAction = (block: JsonRecord): boolean => /(^|_)action$/.test(typeOf(block));

export const isAlert = (block: JsonRecord): boolean =>
	/^(alert|warning|risk|blocker|notice|error)s?$/.test(typeOf(block));

/** Under these keys, a block of any other type may carry a warning. */
export const isWarningKey = (name: string): boolean => /^(risk|blocker|warning)s?$/i.test(name);

/** What a block's fields are put in, which says nothing itself. */
export const isWrapper = (name: string): boolean => WRAPPERS.includes(name);

export const wordsOf = (block: JsonRecord): string[] =>
	[firstText(block.title), find(block, [...TEXT_KEYS, 'description', 'body'], isText)].flatMap(
		(text) => text || [],
	);

export function codeOf(block: JsonRecord): string | undefined {
	return typeOf(block) === 'code' ? find(block, ['code', ...TEXT_KEYS], isText) : undefined;
}

export const isQuestion = (block: JsonRecord): boolean =>
	/^(interactive|form)$/.test(typeOf(block));

/** Whether an answer's text, tables or request for input already hold the block. */
export const isShownAsText = (block: JsonRecord): boolean =>
	isQuestion(block) || markdownOf(block) !== undefined || tableOf(block) !== undefined;

/** Reads an input event, or a block that asks. A form's fields count as its choices. */
export function questionOf(request: Json): { prompt: string; choices: string[] } {
	const holder = isRecord(request) ? request : { prompt: request };
	const keys = ['prompt', 'question', ...TEXT_KEYS, 'body', 'description'];
	const words = new Set([firstText(holder.title), firstText(find(holder, keys, isText))]);
	const choices = find(holder, ['options', 'choices', 'fields'], isList) ?? [];
	return {
		prompt: [...words].filter(Boolean).join(': ') || 'Chaos needs more information',
		choices: choices.flatMap(
			(choice) =>
				firstText(
					choice,
					...['label', 'title', 'text', 'name', 'value'].map((key) => at(choice, key)),
				) ?? [],
		),
	};
}
