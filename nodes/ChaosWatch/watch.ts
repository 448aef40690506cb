// The node's step: read the memory, check the rows, and record before any news is handed on.
import { setTimeout as sleep } from 'node:timers/promises';

import { Failure } from '../shared/failure';
import type { JsonRecord } from '../shared/json';
import { check, type Outcome } from './rules/check';
import { inputOf } from './rules/rows/input';
import type { Rules, Run } from './rules/rules';
import type { StoredMemory } from './storedMemory';

/** One writer wins each conflict, so this needs over 50 runs at once. */
const MOST_TRIES = 50;
const LONGEST_PAUSE_MS = 500;

export async function watch(
	items: JsonRecord[],
	rules: Rules,
	stored: StoredMemory,
	run: Omit<Run, 'now'>,
	now = Date.now,
): Promise<Outcome> {
	const input = inputOf(items, run.followsChaos);
	for (let tries = 1; tries <= MOST_TRIES; tries++) {
		const outcome = check(input, rules, await stored.read(), { ...run, now: now() });
		if (run.isTest || !outcome.next || (await stored.write(outcome.next, now()))) {
			// A run that fails sends nothing, so only the one that has to tell a person succeeds.
			if (outcome.fault && outcome.news.length === 0) throw outcome.fault;
			return outcome;
		}
		await sleep(Math.random() * Math.min(2 ** tries, LONGEST_PAUSE_MS));
	}
	throw new Failure('Too many runs of this node came at once', {
		advice: 'This one was not recorded, so the next run reports what is still news.',
	});
}
