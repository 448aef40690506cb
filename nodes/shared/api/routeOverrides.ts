import { asRecord, isBlank, refuse } from '../input/values';
import { METHODS, PLACEHOLDER, ROUTES, type Route, type RouteKey, type RouteTable } from './routes';

const LABEL = 'Route Overrides';

export function overrideExample(key: RouteKey, { method, path }: Route): string {
	return `{"${key}": "${method} ${path}"}`;
}

function placeholdersOf(path: string): string {
	return [...new Set(path.match(PLACEHOLDER))].sort().join(' and ');
}

/** A plain path, so that the API key cannot leave the base URL. */
function isPlainPath(path: string): boolean {
	const bare = path.replace(PLACEHOLDER, 'x');
	return /^\/[\w.~:@/-]*$/.test(bare) && !/\/\/|\/\.\.?(\/|$)/.test(bare);
}

function readOverride(key: RouteKey, value: unknown): Route {
	const original = ROUTES[key];
	const reject = (problem: string): never =>
		refuse(
			LABEL,
			`has a bad value for ${key}: ${problem}`,
			value,
			`In the Chaos credential, write it like ${overrideExample(key, original)}.`,
		);

	const words = typeof value === 'string' ? value.trim().split(/\s+/) : [];
	if (words.length !== 2) return reject('it must be a method and a path');
	const [verb, path] = words;
	const method = METHODS.find((known) => known === verb.toUpperCase());
	if (!method) return reject(`the method must be one of ${METHODS.join(', ')}`);
	if (method === 'GET' && original.method !== 'GET') return reject('GET cannot make a change');
	if (!isPlainPath(path)) return reject('the path must begin with / and have no host or query');
	const needed = placeholdersOf(original.path);
	if (placeholdersOf(path) !== needed) {
		return reject(`the path must have ${needed ? `${needed} and no other` : 'no'} placeholder`);
	}
	return { method, path, basis: 'overridden' };
}

export function applyOverrides(overrides: unknown): RouteTable {
	if (isBlank(overrides)) return ROUTES;
	const table = { ...ROUTES };
	for (const [key, value] of Object.entries(asRecord(overrides, LABEL))) {
		if (!Object.hasOwn(ROUTES, key)) {
			refuse(LABEL, 'has an unknown key', key, `The keys are: ${Object.keys(ROUTES).join(', ')}.`);
		}
		table[key as RouteKey] = readOverride(key as RouteKey, value);
	}
	return table;
}
