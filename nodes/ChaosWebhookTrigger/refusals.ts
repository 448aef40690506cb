// Counts refused requests, for the daily check-in of an Outbox in the workflow.
import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { IWebhookFunctions } from 'n8n-workflow';

import { placeInStoreOf, storeOf, type StoreName } from '../shared/host/storeOf';
import { at, type Json } from '../shared/json';
import {
	parsedRecord,
	recordsInProcess,
	slotOfRecord,
	type RefusalRecord,
} from '../shared/store/sourceRecords';
import { KEEP_MS, type Store } from '../shared/store/store';
import { duplicateStore, options } from './fields';

const THIS_PROCESS = randomBytes(4).toString('hex');

/** Anyone can send requests, so their number must not decide how much is written. */
const SAVE_EVERY_MS: Record<StoreName, number> = { file: 10 * 60_000, redis: 5000 };

/** The keys of the records that are being saved. */
const saving = new Set<string>();

/** Each process has a record of its own, so restarts would pile them up. */
async function forgetOld(store: Store, shelf: string): Promise<void> {
	const old = [...(await store.read(shelf))].filter(([, text]) => {
		const record = parsedRecord(text);
		return record?.kind === 'refusals' && Date.now() - record.at > KEEP_MS;
	});
	if (old.length > 0) await store.write(old.map(([key]) => ({ shelf, key })));
}

async function keepSaved(context: IWebhookFunctions, key: string, record: RefusalRecord) {
	const { shelf } = slotOfRecord(placeInStoreOf(context));
	if (saving.has(shelf + key)) return;
	saving.add(shelf + key);
	const chosen = at(context.getNode().parameters as Json, options.name, duplicateStore.name);
	const storeName = chosen === 'redis' ? chosen : 'file';
	const store = storeOf(context, storeName);
	if (record.count === 1) await forgetOld(store, shelf).catch(() => {});
	for (let savedCount = 0; savedCount < record.count;) {
		savedCount = record.count;
		// If this fails, the count is still in the process, and the next refusal saves it.
		await store.write([{ shelf, key, value: JSON.stringify(record) }]).catch(() => {});
		await sleep(SAVE_EVERY_MS[storeName], undefined, { ref: false });
	}
	saving.delete(shelf + key);
}

/** @param reason in our own words, with nothing of the request */
export function countRefusal(context: IWebhookFunctions, reason: string): void {
	const [records, nodeId] = [recordsInProcess(context.getWorkflow().id), context.getNode().id];
	const key = `${nodeId}/${THIS_PROCESS}`;
	const record = (records.get(key) ?? { kind: 'refusals', nodeId, count: 0 }) as RefusalRecord;
	records.set(key, Object.assign(record, { count: record.count + 1, at: Date.now(), reason }));
	void keepSaved(context, key, record).catch(() => {});
}
