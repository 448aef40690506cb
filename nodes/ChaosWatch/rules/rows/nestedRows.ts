// Finds the rows inside a reply that comes as one item: a list of pools, or prices by coin.
import { inWords } from '../../../shared/alerts/wording';
import { nameKey } from '../../../shared/input/grid';
import { isRecord, isRecordOrList, only, type Json, type JsonRecord } from '../../../shared/json';
import { isEnvelope, isWordOfProgram, stepsOf } from './columnPath';

/** Where in the reply a row lies. It tells rows apart, and is never shown. */
export const ENTRY_PATH = 'entryPath';

/** As much of that as means something to a person, such as "bitcoin". */
export const ENTRY = 'entry';

const MAX_DEPTH = 8;

/** A record with more is a table of its own, and no description of the rows in it. */
const MOST_INHERITED = 100;

interface Found {
	row: JsonRecord;
	/** The keys that lead to it. */
	path: string[];
	words: string[];
}

function search(value: Json, field: string, depth: number): Found[] {
	if (!isRecordOrList(value) || depth > MAX_DEPTH) return [];
	if (Array.isArray(value)) return value.flatMap((each) => search(each, field, depth + 1));
	const keys = Object.keys(value);
	const isField = (key: string) => !isRecordOrList(value[key]) && nameKey(key) === field;
	if (keys.some(isField)) return [{ row: value, path: [], words: [] }];
	const branches = new Map(
		keys
			.map((key) => [key, search(value[key], field, depth + 1)] as const)
			.filter(([, found]) => found.length > 0),
	);
	if (branches.size === 0) return [];
	const around =
		keys.length - branches.size > MOST_INHERITED
			? {}
			: only(value, (key) => !branches.has(key) && !Array.isArray(value[key]));
	return [...branches].flatMap(([key, found]) => {
		const isName = branches.size > 1 || (isRecord(value[key]) && !isWordOfProgram(key));
		const word = isName && !isEnvelope(key) ? [isWordOfProgram(key) ? inWords(key) : key] : [];
		return found.map(({ row, path, words }) => ({
			row: { ...around, ...row },
			path: [key, ...path],
			words: [...word, ...words],
		}));
	});
}

/** Each record in the item that has the column, with the fields of the records around it. */
export function nestedRowsIn(json: JsonRecord, column: string): JsonRecord[] {
	const parents = stepsOf(column).map(({ key }) => nameKey(key));
	const field = parents.pop() ?? '';
	const liesUnderParents = ({ path }: Found) =>
		parents.every((key, index) => nameKey(path.at(index - parents.length)) === key);
	return search(json, field, 0)
		.filter(liesUnderParents)
		.map(({ row, path, words }) => ({
			[ENTRY]: words.join(' · ') || null,
			...row,
			[ENTRY_PATH]: path.join('.'),
		}));
}
