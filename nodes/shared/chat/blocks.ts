// The blocks that we know. Chaos documents the fields of `table` and `info`; the others' are guesses.
import { joined } from '../alerts/wording';
import { at, firstText, isRecord, type Json, type JsonRecord } from '../json';
import { typeOf } from './events';
import { find, isList, isText, TEXT_KEYS, WRAPPERS } from './find';

export interface RawTable {
	title: string | null;
	headers: Json[];
	rows: Json[];
}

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

export const isMarkdown = (block: JsonRecord): boolean => typeOf(block) === 'markdown';

export const proseOf = (block: JsonRecord): string | undefined =>
	isMarkdown(block) || typeOf(block) === 'info' ? find(block, TEXT_KEYS, isText) : undefined;

export const isAction = (block: JsonRecord): boolean => /(^|_)action$/.test(typeOf(block));

export const isAlert = (block: JsonRecord): boolean =>
	/^(alert|warning|risk|blocker|notice|error)s?$/.test(typeOf(block));

export const isChart = (block: JsonRecord): boolean =>
	/(chart|plot|(^|[_-])graph)s?$/.test(typeOf(block));

/** Under these keys, a block of any other type may carry a warning. */
export const isWarningKey = (name: string): boolean => /^(risk|blocker|warning)s?$/i.test(name);

export const isEnvelope = (name: string, value: Json): boolean =>
	/^(type|blockType|sessionId)$/.test(name) ||
	(name === 'kind' && (value === 'block' || value === 'message'));

export const titleAndTextOf = (block: JsonRecord): string[] =>
	[firstText(block.title), find(block, [...TEXT_KEYS, 'description', 'body'], isText)].flatMap(
		(text) => text || [],
	);

export function codeOf(block: JsonRecord): string | undefined {
	return typeOf(block) === 'code' ? find(block, ['code', ...TEXT_KEYS], isText) : undefined;
}

export const isQuestion = (block: JsonRecord): boolean =>
	/^(interactive|form)$/.test(typeOf(block));

export interface Question {
	prompt: string;
	choices: string[];
	/** The texts of which those were made. */
	sources: Array<string | null>;
}

/** Reads an input event, or a block that asks. A form's fields count as its choices. */
export function questionOf(request: Json): Question {
	const holder = isRecord(request) ? request : { prompt: request };
	const keys = ['prompt', 'question', ...TEXT_KEYS, 'body', 'description'];
	const words = [...new Set([firstText(holder.title), firstText(find(holder, keys, isText))])];
	const choices = (find(holder, ['options', 'choices', 'fields'], isList) ?? []).map((choice) => [
		firstText(choice, ...['label', 'title', 'text', 'name', 'value'].map((key) => at(choice, key))),
		firstText(at(choice, 'description')),
	]);
	return {
		prompt: joined(': ', ...words) || 'Chaos needs more information',
		choices: choices.flatMap((parts) => joined(': ', ...parts) || []),
		sources: [...words, ...choices.flat()],
	};
}
