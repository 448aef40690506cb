// The second check for duplicates, at the start of the execution, where a database can be asked.
import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import { messageOf } from '../../shared/failure';
import { noticeLostField } from '../../shared/host/internals/itemFields';
import { warnAndLog } from '../../shared/host/warnings';
import { mayAllowDuplicates, usesRedis } from '../settings';
import { memoryOf } from '../triggerMemory';
import { whichRun } from './groups';
import { claimInRedis, type Verdict } from './redisHistory';
import { THIS_PROCESS, duplicateKeysOf, type DuplicateKeys } from './duplicateKeys';

async function askRedis(
	context: IExecuteFunctions,
	keysPerAlert: DuplicateKeys[],
): Promise<Verdict[]> {
	if (!usesRedis(context)) return [];
	try {
		return await claimInRedis(context, keysPerAlert);
	} catch (error) {
		warnAndLog(
			context,
			`Redis could not be asked, so only n8n's database was checked for duplicates: ${messageOf(error)}`,
		);
		return [];
	}
}

async function whichAreNew(
	context: IExecuteFunctions,
	keysPerAlert: DuplicateKeys[],
): Promise<boolean[]> {
	const verdicts = await askRedis(context, keysPerAlert);
	const { history } = memoryOf(context);
	let failure: unknown;
	async function isNew(alert: DuplicateKeys, index: number): Promise<boolean> {
		if (alert.keys.length === 0 || verdicts[index] === 'again') return true;
		if (verdicts[index] === 'duplicate') return alert.isChange === true;
		// Also with Redis, so that a change of store, either way, runs no old alert again.
		const isClaimed = await history.claim(context.helpers, alert).catch((error: unknown) => {
			failure = error;
			return true;
		});
		// The database can lose a write to another worker, and executions can overtake each other.
		if (verdicts[index] === 'change' || alert.isChange) return true;
		// Outside queue mode this process sees every event, so its verdict on a retry can be trusted.
		return isClaimed && alert.retrySeenBy !== THIS_PROCESS;
	}
	const areNew = await Promise.all(keysPerAlert.map(isNew));
	if (failure && verdicts.length === 0) {
		warnAndLog(
			context,
			`The trigger delivered an alert without a duplicate check: ${messageOf(failure)}`,
		);
	}
	return areNew;
}

export async function withoutStoredDuplicates(
	context: IExecuteFunctions,
): Promise<Array<INodeExecutionData & { pairedItem: { item: number } }>> {
	const items = context.getInputData();
	const keysPerAlert = items.map(duplicateKeysOf);
	// An execution that someone retries or runs by hand is wanted, although its alert is known.
	const isDelivery = context.getMode() === 'webhook';
	const isChecked = isDelivery && keysPerAlert.some(({ keys }) => keys.length > 0);
	if (isDelivery && !isChecked && !mayAllowDuplicates(context))
		noticeLostField(context, 'duplicateKeys');
	const claims = keysPerAlert.flatMap((alert) => [alert, ...(alert.group?.filteredOut ?? [])]);
	const areNew = isChecked ? await whichAreNew(context, claims) : [];
	const known = new Set(claims.filter((_, index) => areNew[index] === false));
	const runs = whichRun(keysPerAlert, (keys) => !known.has(keys));
	return items.flatMap(({ json }, item) => (runs[item] ? [{ json, pairedItem: { item } }] : []));
}
