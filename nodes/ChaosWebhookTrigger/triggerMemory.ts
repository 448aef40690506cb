// All that one trigger remembers in this process. docs/contributing.md says what losing each part costs.
import type { CredentialData } from '../shared/api/account';
import { memoryPerTrigger } from '../shared/host/memoryPerTrigger';
import { StoredHistory } from '../shared/host/storedHistory';
import { Bursts } from './bursts';
import { AcceptedMemory } from './duplicates/acceptedMemory';
import { ReplicaMemory } from './duplicates/replicas';
import { RestampedRetries } from './duplicates/restampedRetries';
import { ProblemMemory } from './problemMemory';
import { ProblemNotes } from './resolutions/problemNote';
import { SharedRead } from './sharedRead';

export class TriggerMemory {
	/** Reads of the credential that are under way. No secret stays here after its read. */
	readonly credentialReads = new SharedRead<CredentialData>();

	readonly acceptedAlerts = new AcceptedMemory();

	readonly restampedRetries = new RestampedRetries();

	readonly replicas = new ReplicaMemory();

	/** The state that each ID had in a test in the editor. */
	readonly testedIds = new AcceptedMemory(100);

	/** Kept apart, so that a test in the editor cannot change what passes in production. */
	readonly problems = { production: new ProblemMemory(), test: new ProblemMemory() };

	readonly problemNotes = new ProblemNotes();

	readonly bursts = new Bursts();

	/** Executions that wait for their turn at n8n's database. */
	readonly history = new StoredHistory();

	/**
	 * This trigger's URLs whose last check or registration failed. n8n follows any such failure with
	 * `delete`, which after a passing 500 would remove a registration that was working.
	 */
	readonly urlsThatJustFailed = new Set<string>();

	/**
	 * URLs that publishing found in use at Chaos, until this trigger is registered. They must not be
	 * removed. An instance ID cannot prove ownership: it comes from the encryption key.
	 */
	readonly urlsOfOthers = new Set<string>();

	/** When a delivery last tried each repair of the registration. */
	readonly lastRepairs = { replaceSecret: -Infinity, backUp: -Infinity, noteUrl: -Infinity };
}

export const memoryOf = memoryPerTrigger(() => new TriggerMemory());
