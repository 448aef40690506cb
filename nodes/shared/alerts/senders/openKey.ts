// The key of an alert whose sender is not known.
import { firstText } from '../../json';
import { atNamedField } from '../fieldPath';
import { withKeyFields, type KeyFacts } from '../key';
import { wordOf } from '../severity';
import type { Found } from '../wording';
import type { Get, NamedFields } from './sender';
import { wrappedPaths, wrappedTitleOf } from './wrappers';

/** By their meaning, these differ between problems and stay the same within one. */
const NAMES_OF_A_PROBLEM = ['dedup_key', 'groupKey', 'fingerprint'];

/** The first that a body has. An `alert_id` may be a rule's, which many hosts share. */
const GUESSES = ['dedup_key', 'alert_id', 'groupKey', 'fingerprint', 'event.data.id', 'data.id'];

function knownKey(get: Get, { title = '' }: NamedFields): KeyFacts | undefined {
	// PagerDuty's layout.
	const isIncident = wordOf(get('event.event_type')).startsWith('incident.');
	const names = [
		...NAMES_OF_A_PROBLEM,
		...wrappedPaths(...NAMES_OF_A_PROBLEM),
		...(isIncident ? ['event.data.id'] : []),
	];
	const name = names.find((each) => firstText(get(each)) !== null);
	if (name) return { about: [get(name)], keyFrom: [name] };

	// As the manual advises for Uptime Kuma, where two monitors may have one name.
	const valueAt = (path: string) => firstText(atNamedField(get.payload, path));
	if (!/(^|\.)monitor\.name$/.test(title) || valueAt(title) === null) return undefined;
	const keyFrom = [title, title.replace(/name$/, 'id')].filter((path) => valueAt(path) !== null);
	return { about: keyFrom.map(valueAt), keyFrom };
}

/** Triggers before version 1.5 give this key to every body, so it must stay as it is. */
function guessedKey(get: Get, named: NamedFields, title: Found): KeyFacts {
	// An ID that differs for every event cannot tie a resolution to its problem.
	const names = named.id === 'id' ? GUESSES : [...GUESSES, 'id'];
	const name = names.find((each) => get(each) !== undefined);
	return { about: [name ? get(name) : title], keyFrom: name ? [name] : [], isKeyGuessed: true };
}

function guessedInWrapper(get: Get): KeyFacts {
	const name = wrappedPaths('id', 'incident_id').find((each) => get(each) !== undefined);
	return {
		about: [name ? get(name) : wrappedTitleOf(get)],
		keyFrom: name ? [name] : [],
		isKeyGuessed: true,
	};
}

export function openKeyOf(get: Get, named: NamedFields, title: Found): KeyFacts {
	const guessed = guessedKey(get, named, title);
	const best =
		knownKey(get, named) ?? (guessed.about?.[0] === undefined ? guessedInWrapper(get) : guessed);
	const usual = { ...best, formerlyAbout: guessed.about };
	return withKeyFields(usual, get.payload, named.keyFields);
}
