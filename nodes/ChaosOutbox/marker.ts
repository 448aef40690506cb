// How the Outbox knows an execution that it started itself. The marker lies beside an item's JSON,
// where no sender can put one.
import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import type { JsonRecord } from '../shared/json';
import type { Try } from './drain/drainer';
import type { StoredItem } from './rules/item';
import type { Cause } from './rules/refusal';

export interface GivenUp {
	entries: StoredItem[];
	cause: Cause;
	to: string | null;
}

export type Marker = { attempt: Try } | { givenUp: GivenUp };

export const marked = (items: JsonRecord[], nodeId: string, marker: Marker): INodeExecutionData[] =>
	items.map(
		(json, index) =>
			({ json, ...(index === 0 && { chaosOutbox: { nodeId, ...marker } }) }) as INodeExecutionData,
	);

export function markerOf(context: IExecuteFunctions): Marker | undefined {
	const found: unknown = context.getInputData().at(0)?.chaosOutbox;
	const marker = found as (Marker & { nodeId: string }) | undefined;
	return marker?.nodeId === context.getNode().id ? marker : undefined;
}
