// All that differs between the trigger's versions.
import type { Get, Sender } from '../shared/alerts/senders/sender';
import { wordOf } from '../shared/alerts/severity';
import { firstText } from '../shared/json';

// No version 1: n8n evaluates an expression on every delivery to one, which costs an isolate.
export const VERSIONS = [1.1, 1.2, 1.3, 1.4, 1.5];

export const SINCE_1_2 = { '@version': [{ _cnd: { gte: 1.2 } }] };
export const SINCE_1_5 = { '@version': [{ _cnd: { gte: 1.5 } }] };
export const BEFORE_1_5 = { '@version': [{ _cnd: { lt: 1.5 } }] };

/** Where 1.1 first looked for a severity. It has no severity filter for the other senders. */
const SEVERITY_PATHS_IN_1_1: Record<string, string[] | undefined> = {
	chaos: ['severity'],
	atstatus: ['data.severity', 'data.impact'],
	fyren: ['data.severity', 'data.impact'],
	kaplaix: ['severity', 'level', 'priority'],
	opsknight: ['incident.urgency', 'data.urgency'],
	seenty: ['severity'],
	standardWebhooks: ['severity', 'level', 'priority'],
	custom: ['severity', 'level', 'priority'],
};

const WORDS_IN_1_1 = new Map(
	Object.entries({
		critical: ['critical', 'high'],
		error: ['error', 'major'],
		warning: ['warning', 'medium', 'minor'],
		info: ['info', 'low'],
	}).flatMap(([severity, words]) => words.map((word) => [word, severity])),
);

export const SENDERS_WITH_SEVERITIES_IN_1_1 = Object.keys(SEVERITY_PATHS_IN_1_1);

export interface VersionRules {
	filtersSeverity: boolean;
	stopsUnknownSeverity: boolean;
	/** For Custom, whatever the option says. */
	identicalBodiesAreDuplicates: boolean;
	/** Whether a test that Chaos cannot reach waits for an alert that the user signs. */
	waitsForOwnAlert: boolean;
	/** Whether a body of unknown layout is also searched in its nested objects and lists. */
	readsNestedFields: boolean;
	/** Whether a burst ends without its wait once all the senders of the last one are back. */
	endsGroupsEarly: boolean;
	groupsBurstsByDefault: boolean;
	/** Whether a burst also waits for requests that n8n has received and not yet handed over. */
	waitsForUncheckedRequests: boolean;
	/** Whether a form-encoded body becomes a payload with fields, and not a line of text. */
	givesFieldsOfForm: boolean;
	/** Whether `key` stays as it was before it named the monitor. */
	keepsFormerKeys: boolean;
	/** The words under which the alert has always passed a saved filter. */
	formerSeverities(get: Get): string[];
}

export function rulesOf(version: number, sender: Pick<Sender, 'name'>): VersionRules {
	const isOld = version < 1.2;
	const paths = SEVERITY_PATHS_IN_1_1[sender.name];
	return {
		filtersSeverity: !isOld || paths !== undefined,
		stopsUnknownSeverity: isOld,
		identicalBodiesAreDuplicates: isOld,
		waitsForOwnAlert: isOld,
		readsNestedFields: version >= 1.3,
		endsGroupsEarly: version >= 1.4,
		groupsBurstsByDefault: version >= 1.5,
		waitsForUncheckedRequests: version >= 1.5,
		givesFieldsOfForm: version >= 1.5,
		keepsFormerKeys: version < 1.5,
		formerSeverities(get) {
			if (!isOld || !paths) return [];
			// The first release took the first value for some senders, and the first text for others.
			const stated = [get(...paths), firstText(...paths.map((path) => get(path)))].map(wordOf);
			return stated.flatMap((word) => [word, WORDS_IN_1_1.get(word) ?? 'unknown']);
		},
	};
}
