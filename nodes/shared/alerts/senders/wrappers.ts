// Some senders put the whole alert inside one field.
import { firstText } from '../../json';
import type { Get } from './sender';

export const WRAPPERS = ['alert.', 'incident.'];

export const wrappedPaths = (...names: string[]): string[] =>
	WRAPPERS.flatMap((wrapper) => names.map((name) => wrapper + name));

export const wrappedTitleOf = (get: Get): string | null =>
	firstText(
		...wrappedPaths('headline', 'title', 'name', 'summary', 'message').map((path) => get(path)),
	);
