// How the Outbox knows an execution that it started itself. The marker lies beside an item's JSON,
// where no sender can put one. n8n stores it with the execution, so its fields are a format.
import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import type { PassedOn } from '../shared/host/origins';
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

export const marked = (items: JsonRecord[], nodeId: string, marker: Marker): INodeExecutionData[] =>
	items.map(
		(json, index) =>
			({ json, ...(index === 0 && { chaosOutbox: { nodeId, ...marker } }) }) as INodeExecutionData,
	);

export function markerOf(context: IExecuteFunctions): Marker | undefined {
	const found: unknown = context.getInputData().at(0)?.chaosOutbox;
	const marker = found as ((Marker | { givenUp: FormerGivenUp }) & { nodeId: string }) | undefined;
	if (marker?.nodeId !== context.getNode().id) return undefined;
	if (!('givenUp' in marker)) return marker;
	if (!('entries' in marker.givenUp)) return { givenUp: marker.givenUp };
	const { entries, cause, to } = marker.givenUp;
	return { givenUp: { wholeItems: entries.map(fromFormat1), outage: { cause }, to } };
}
