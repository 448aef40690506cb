import { isRecord, isRecordOrList, type Json } from '../json';

/** A value of a body whose layout is not known. */
export interface Leaf {
	/** The keys that lead to it. A list's positions are numbers. */
	path: Array<string | number>;
	/** Its own key, and that of the object that it is in. */
	name: string;
	parent: string;
	/** A single value, or a list of them. */
	value: Json;
}

/** A body can have millions, and its telling ones are near the top. */
const MOST_VISITED = 2000;

const isNested = (value: Json): boolean =>
	isRecord(value) || (Array.isArray(value) && value.some(isRecordOrList));

/** The shallowest first. */
export function leavesOf(body: Json): Leaf[] {
	const visited: Leaf[] = [{ path: [], name: '', parent: '', value: body }];
	for (const { path, name, parent, value } of visited) {
		const room = MOST_VISITED - visited.length;
		if (isRecord(value)) {
			for (const key of Object.keys(value).slice(0, room)) {
				visited.push({ path: [...path, key], name: key, parent: name, value: value[key] });
			}
		} else if (Array.isArray(value) && isNested(value)) {
			// Half the room, so that some is left for what is inside the entries.
			for (const [index, entry] of value.slice(0, room / 2).entries()) {
				visited.push({ path: [...path, index], name, parent, value: entry });
			}
		}
	}
	return visited.filter(({ value }) => !isNested(value));
}
