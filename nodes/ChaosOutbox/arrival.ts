import type { IExecuteFunctions } from 'n8n-workflow';

import { isCalledByRetry } from '../shared/host/internals/callers';
import { startOf } from '../shared/host/internals/retry';
import { passedOnIn } from '../shared/host/origins';
import { newId } from './drain/outboxStore';
import type { Arrival } from './rules/item';
import { timeZoneOf } from './settings';

/** What Retry brings takes the place of the execution that it repeats, behind nothing newer. */
export function arrivalOf(context: IExecuteFunctions): Arrival {
	const now = Date.now();
	const { startedAt = now, mode: firstMode } = startOf(context);
	const isRetry = context.getMode() === 'retry';
	const isDated = isRetry && firstMode !== undefined && firstMode !== 'retry';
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
