// The data that a node's expressions and code ask for. It reads their text, and runs nothing.
import { isRecord, type Json } from '../shared/json';

const CODE_PARAMETERS = ['jsCode', 'functionCode', 'pythonCode'];

function codeIn(value: Json, name = ''): string[] {
	if (Array.isArray(value)) return value.flatMap((each) => codeIn(each));
	if (isRecord(value)) return Object.entries(value).flatMap(([key, each]) => codeIn(each, key));
	if (typeof value !== 'string') return [];
	if (CODE_PARAMETERS.includes(name)) return [value.replace(/^\s*(\/\/|#).*/gm, '')];
	return value.startsWith('=') ? (value.match(/\{\{[^]*?(\}\}|$)/g) ?? []) : [];
}

const QUOTED = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\x60[^\x60]*\x60`;

/** `.name` or `["name"]` */
const PROPERTY = String.raw`\??\.[\p{L}_$][\p{L}\d_$]*|(?:\?\.)?\[\s*(?:${QUOTED})\s*\]`;

const ITEM = String.raw`(?:\.item|\.(?:first|last)\(\)|(?:\.all\(\))?\[\d+\])?`;

/** `$('Name')`, and the older `$items('Name')`, `$node['Name']` and `$node.Name`. Python has `_` for `$`. */
const NODE = String.raw`(?<![\w$])[$_](?:(?:items)?\(\s*(?<called>${QUOTED})[^()]*\)|node(?<indexed>${PROPERTY}))`;

const INPUT = String.raw`(?<![\w$.])(?:\$json|\$data|\$input${ITEM}\.json)`;

const REFERENCE = new RegExp(
	String.raw`(?:${NODE}(?:${ITEM}\.json|(?<other>\.\w+))?|${INPUT})(?<field>${PROPERTY})?\s*(?<next>\(|=(?!=))?`,
	'gu',
);

/** These are known of a node that has not run. */
const NEEDS_NO_DATA = ['.params', '.parameter', '.isExecuted'];

function nameIn(written: string | undefined): string | undefined {
	const bare = written?.replace(/^(\??\.)?\[\s*([^]*?)\s*\]$/, '$2').replace(/^\??\./, '');
	return bare?.replace(/^["'`]([^]*).$/, '$1').replace(/\\(.)/g, '$1');
}

export interface Reference {
	/** None for the node's own input. */
	node?: string;
	/** At the top of an item. */
	field?: string;
}

export function referencesIn(parameters: Json): Reference[] {
	const found = codeIn(parameters)
		.flatMap((code) => [...code.matchAll(REFERENCE)])
		.map(({ groups: { called, indexed, other, field, next } = {} }) => ({
			node: nameIn(called ?? indexed),
			// With brackets after it, it is a method, as in `$json.toJsonString()`.
			field: other || next === '(' ? undefined : nameIn(field),
			other,
			isAssigned: next === '=',
		}));
	const guarded = found.filter(({ other }) => other === '.isExecuted').map(({ node }) => node);
	const assigned = found.filter(({ isAssigned }) => isAssigned).map(({ field }) => field);
	return found
		.filter(({ node, other }) => !NEEDS_NO_DATA.includes(other) && !guarded.includes(node))
		.map(({ node, field }) => ({ node, field: assigned.includes(field) ? undefined : field }));
}
