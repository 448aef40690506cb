import { at, type Json } from '../json';
import type { Found } from './wording';

/** A key may itself hold dots, so each way of joining the next steps is tried, shortest first. */
function follow(value: Found, steps: string[]): Found {
	if (steps.length === 0 || value === undefined) return value;
	for (let count = 1; count <= steps.length; count++) {
		const found = follow(at(value, steps.slice(0, count).join('.')), steps.slice(count));
		if (found !== undefined) return found;
	}
	return undefined;
}

/** Follows a path that a user wrote, such as `check.name`, `items[0].id` or `["a.b"].name`. */
export function atFieldPath(body: Json, path: string): Found {
	const dotted = path.replace(/\[["']?([^\]"']+)["']?\]/g, '.$1').replace(/^\./, '');
	return follow(body, path.split('.')) ?? follow(body, dotted.split('.'));
}

/** The output Payload shows a list under `body`, so a path may begin with that, or with `0`. */
export function atNamedField(payload: Json, path: string | undefined): Found {
	if (!path) return undefined;
	return [payload, [payload], { body: payload }, { body: [payload] }]
		.map((holder) => atFieldPath(holder, path))
		.find((value) => value !== undefined);
}
