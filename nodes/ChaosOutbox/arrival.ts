import type { IExecuteFunctions } from 'n8n-workflow';

import { passedOnIn } from '../shared/host/origins';
import { isCalledByRetry } from '../shared/host/releases';
import { newId } from './drain/outboxStore';
import type { Arrival } from './rules/item';
import { timeZoneOf } from './settings';

/** What Retry brings takes the place of the execution that it repeats, behind nothing newer. */
export function arrivalOf(context: IExecuteFunctions): Arrival {
	const now = Date.now();
	// A retry keeps this from the first execution, unless n8n 1 crashed before it was stored.
	const { establishedAt: startedAt = now, source } = context.getExecutionContext() ?? {};
	const isRetry = context.getMode() === 'retry';
	const isDated = isRetry && source !== undefined && source !== 'retry';
	const receivedAt = isDated ? startedAt : now;
	return {
		run: newId(receivedAt),
		execution: Number(context.getExecutionId()) || 0,
		receivedAt,
		startedAt,
		...((isRetry || isCalledByRetry(context)) && {
			retry: isDated ? 'dated' : 'ofUnknownAge',
			requeuedAt: now,
		}),
		timeZone: timeZoneOf(context),
		note: passedOnIn(context).note,
	};
}
