// Why n8n is polling. It has no way to ask that, so this reads it from the context.
import type { IPollFunctions } from 'n8n-workflow';

/**
 * The first three are the poll that n8n makes when it starts the trigger. Later polls come from its
 * usual `timer`, or from the durable `scheduler` if that is turned on.
 */
export type Occasion = 'publish' | 'republish' | 'restart' | 'timer' | 'scheduler';

/** The time that n8n gives every poll but the durable scheduler's. */
const USUAL_BUDGET_MS = 5 * 60 * 1000;

/** Older releases have neither a budget nor the durable scheduler. */
export const budgetMsOf = (context: Partial<IPollFunctions>): number =>
	context.getPollBudgetMs?.() ?? USUAL_BUDGET_MS;

export function occasionOf(context: IPollFunctions, isNewContext: boolean): Occasion {
	// The timer reuses the context that started the trigger, and with it the activation mode.
	if (!isNewContext) return 'timer';
	const mode = context.getActivationMode();
	if (mode === 'activate') return 'publish';
	if (mode === 'init' || mode === 'leadershipChange') return 'restart';
	// The scheduler's contexts are all new and in mode `update`. Only their budget sets them apart.
	return budgetMsOf(context) === USUAL_BUDGET_MS ? 'republish' : 'scheduler';
}

export const isRoutine = (occasion: Occasion): boolean =>
	occasion === 'timer' || occasion === 'scheduler';
