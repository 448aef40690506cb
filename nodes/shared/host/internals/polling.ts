// What the Inbox Trigger needs of n8n's polling.
import type { IPollFunctions } from 'n8n-workflow';

import { isCurrentRelease } from '../releases';
import { logWarning } from '../warnings';
import { reportBroken } from './broken';

/**
 * The first three are the poll that n8n makes when it starts the trigger. Later polls come from its
 * usual `timer`, or from the durable `scheduler` if that is turned on.
 */
export type Occasion = 'publish' | 'republish' | 'restart' | 'timer' | 'scheduler';

export const isRoutine = (occasion: Occasion): boolean =>
	occasion === 'timer' || occasion === 'scheduler';

/** The time that n8n gives every poll but the durable scheduler's. */
const USUAL_BUDGET_MS = 5 * 60 * 1000;

/** Older releases have neither a budget nor the durable scheduler. */
export const budgetMsOf = (context: Partial<IPollFunctions>): number =>
	context.getPollBudgetMs?.() ?? USUAL_BUDGET_MS;

const OCCASION_BY_MODE: Partial<Record<string, Occasion>> = {
	activate: 'publish',
	init: 'restart',
	leadershipChange: 'restart',
	create: 'republish',
	update: 'republish',
	manual: 'republish',
};

/** No person publishes this often in a row at the same second of the minute. A timer does. */
const PUNCTUAL = { inARow: 3, withinMs: 1500 };

function isWholeMinutes(ms: number): boolean {
	const minutes = Math.round(ms / 60_000);
	return minutes > 0 && Math.abs(ms - minutes * 60_000) < PUNCTUAL.withinMs;
}

/** Why n8n is polling one trigger. There is no way to ask that, so this reads it from the contexts. */
export class Occasions {
	private readonly contexts = new WeakSet<IPollFunctions>();

	/** The latest, if no other poll has come since. */
	private publishing?: { at: number; punctual: number };

	of(context: IPollFunctions, now: number): Occasion {
		const occasion = this.read(context);
		const before = this.publishing;
		const punctual = before && isWholeMinutes(now - before.at) ? before.punctual + 1 : 0;
		this.publishing = occasion === 'publish' ? { at: now, punctual } : undefined;
		if (this.publishing && punctual >= PUNCTUAL.inARow) reportBroken(context, 'poll occasion');
		return occasion;
	}

	private read(context: IPollFunctions): Occasion {
		// The timer reuses the context that started the trigger, and with it the activation mode.
		if (this.contexts.has(context)) return 'timer';
		this.contexts.add(context);
		const byMode = OCCASION_BY_MODE[context.getActivationMode?.()];
		const isStart = byMode === 'publish' || byMode === 'restart';
		const hasUsualBudget = budgetMsOf(context) === USUAL_BUDGET_MS;
		const lacksBudget = !context.getPollBudgetMs && isCurrentRelease();
		if (!byMode || lacksBudget || (isStart && !hasUsualBudget))
			reportBroken(context, 'poll occasion');
		if (isStart) return byMode;
		// The scheduler's contexts are all new and in mode `update`. Only their budget sets them apart.
		return hasUsualBudget ? 'republish' : 'scheduler';
	}
}

/** With durable cursors, n8n saves static data after every poll but a first one that has no items. */
export async function saveAfterFirstPoll(context: IPollFunctions): Promise<void> {
	if (context.__commitCursor) await context.__commitCursor();
	else if (isCurrentRelease()) reportBroken(context, 'poll saving');
}

/** Records a failed execution, and lets the poll go on. */
export function emitError(context: IPollFunctions, error: Error): void {
	try {
		context.__emitError(error);
	} catch {
		reportBroken(context, 'poll errors');
		logWarning(context, error.message);
	}
}
