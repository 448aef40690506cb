// What a poll tells its execution about each item. It travels beside the item's JSON.
import type { IDataObject, INodeExecutionData } from 'n8n-workflow';

import { fieldOf, withField } from '../shared/host/internals/itemFields';

export type InboxMarker = {
	key: string;
	id: string | null;
	/** Set only after a lost place, when n8n's history decides which alerts run. */
	runsIfHistoryIsEmpty?: boolean;
	/** Shown in the execution. */
	note?: string;
};

/** Executions are queued and retried across upgrades, so the stored name must not change. */
type StoredMarker = Omit<InboxMarker, 'runsIfHistoryIsEmpty'> & { isLastResort?: boolean };

export function markedItem(json: IDataObject, marker: InboxMarker): INodeExecutionData {
	const { runsIfHistoryIsEmpty, ...rest } = marker;
	const stored: StoredMarker = { ...rest, isLastResort: runsIfHistoryIsEmpty };
	return withField({ json }, 'inboxMarker', stored);
}

export function markerOf(item: INodeExecutionData): InboxMarker | undefined {
	const stored = fieldOf(item, 'inboxMarker') as StoredMarker | undefined;
	if (!stored) return undefined;
	const { isLastResort, ...rest } = stored;
	return { ...rest, runsIfHistoryIsEmpty: isLastResort };
}

/** Its item goes no further than the trigger, whether or not the history knows its key. */
export const noteMarker = (note: string): InboxMarker => ({
	key: 'note',
	id: null,
	runsIfHistoryIsEmpty: false,
	note,
});
