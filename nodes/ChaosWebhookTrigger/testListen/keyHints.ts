// What a test in the editor says about an alert's key, and about the fields that the user named.
import { formIn } from '../../shared/alerts/form';
import { entriesOfList } from '../../shared/alerts/senders/nestedFacts';
import type { NamedFields } from '../../shared/alerts/senders/sender';
import { idField, keyFields, missingFieldsIn } from '../../shared/host/namedFields';
import type { AcceptedMemory } from '../duplicates/acceptedMemory';
import { keysOfState } from '../duplicates/hashes';
import type { VerifiedAlert } from '../verifiedAlert';

export type Hint = { text: string; type: 'info' | 'warning' };

const quoted = (paths: string[]) => paths.map((path) => `"${path}"`).join(' and ');

function keyHint({ sender, facts, normalized }: VerifiedAlert): string {
	const { keyFrom, isKeyGuessed } = facts;
	const source = keyFrom?.length ? quoted(keyFrom) : undefined;
	if (normalized.key !== null && !isKeyGuessed) {
		const from = source ?? `${sender.label}'s own name for what the alert is about`;
		return `The key is made from ${from}. Alerts with the same key are one problem.`;
	}
	const guess = source ?? (keyFrom ? 'the title' : 'what other problems may share');
	const cause =
		normalized.key === null
			? 'Nothing in this alert says which problem it is about'
			: `The key is only a guess, made from ${guess}`;
	const advice = sender.hasOpenLayout
		? ` To calm a monitor that flaps, name the fields that say what fails in the option '${keyFields.displayName}'.`
		: '';
	return `${cause}. So each such alert is told in full, and no cooldown holds it back.${advice}`;
}

export function keyHintsOf(alert: VerifiedAlert, named: NamedFields): Hint[] {
	const { payload, isTest } = alert.normalized;
	// Each entry of a list is an alert with a key of its own.
	const entries = entriesOfList(payload);
	const missing = missingFieldsIn(entries.at(0) ?? formIn(payload) ?? payload, named);
	return [
		...(isTest || entries.length > 1 ? [] : [{ text: keyHint(alert), type: 'info' } as const]),
		...missing.map((text) => ({ text, type: 'warning' }) as const),
	];
}

/** Notes the alert's ID, and warns if an earlier test had it in another state. */
export function recurringIdHintsOf(alert: VerifiedAlert, tested: AcceptedMemory): Hint[] {
	const { keys, keysToForget = [] } = keysOfState(alert) ?? { keys: [] };
	const hadOtherState = tested.forget(keysToForget);
	tested.begin(keys)(true);
	if (!hadOtherState) return [];
	const text = `An earlier test had the same ID with another status or severity, so this alert is no duplicate. '${idField.displayName}' seems to name the monitor: move that field to '${keyFields.displayName}'.`;
	return [{ text, type: 'warning' }];
}
