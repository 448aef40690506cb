// How the Outbox knows an execution that it started itself. The marker lies beside an item's JSON,
// where no sender can put one. n8n stores it with the execution, so its fields are a format.
import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import { fieldOf, withField } from '../shared/host/internals/itemFields';
import type { PassedOn } from '../shared/host/origins';
import { isQueueMode } from '../shared/host/queueMode';
import type { JsonRecord } from '../shared/json';
import type { GivenUp, Try } from './drain/host';
import { fromFormat1, type ItemOfFormat1 } from './rules/body';
import type { Cause, Refusal } from './rules/refusal';

export type Marker =
	| { attempt: Try }
	| { givenUp: GivenUp }
	| { notTried: Refusal }
	| { passedOn: PassedOn }
	/** And for the layout. */
	| { asksForTimeZone: true };

/** As release 0.3.0 wrote it. */
type FormerGivenUp = { entries: ItemOfFormat1[]; cause: Cause; to: string | null };

type Stored = (Marker | { givenUp: FormerGivenUp }) & {
	nodeId: string;
	/** By a clock that is never set back. */
	startedAt?: number;
};

export function marked(items: JsonRecord[], nodeId: string, marker: Marker): INodeExecutionData[] {
	const startedAt = performance.timeOrigin + performance.now();
	const stored: Stored = { nodeId, startedAt, ...marker };
	return items.map((json, index) =>
		index === 0 ? withField({ json }, 'outboxMarker', stored) : { json },
	);
}

function storedIn(context: IExecuteFunctions): Stored | undefined {
	const stored = fieldOf(context.getInputData().at(0), 'outboxMarker') as Stored | undefined;
	return stored?.nodeId === context.getNode().id ? stored : undefined;
}

/**
 * After a restart, n8n runs the executions that it had not begun. No drainer hears how those end,
 * so the next one does their work again. A worker's restart leaves the drainer alive.
 */
export function isLeftFromBeforeRestart(context: IExecuteFunctions): boolean {
	if (isQueueMode() || context.getMode() === 'retry') return false;
	return (storedIn(context)?.startedAt ?? Infinity) < performance.timeOrigin;
}

export function markerOf(context: IExecuteFunctions): Marker | undefined {
	const marker = storedIn(context);
	if (!marker || !('givenUp' in marker)) return marker;
	if (!('entries' in marker.givenUp)) return { givenUp: marker.givenUp };
	const { entries, cause, to } = marker.givenUp;
	return { givenUp: { wholeItems: entries.map(fromFormat1), outage: { cause }, to } };
}
