// The second check for duplicates, at the start of the execution, where a database can be asked.
import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import { messageOf } from '../../shared/failure';
import { claim } from '../../shared/host/storedHistory';
import { triggerIdOf } from '../../shared/host/triggerId';
import { warnAndLog } from '../../shared/host/warnings';
import { duplicateStore, options } from '../fields';
import { whichRun } from './groups';
import { claimInRedis, type Verdict } from './redisHistory';
import { THIS_PROCESS, ticketOf, type Ticket } from './ticket';

async function askRedis(context: IExecuteFunctions, tickets: Ticket[]): Promise<Verdict[]> {
	if (context.getNodeParameter(`${options.name}.${duplicateStore.name}`, 0, '') !== 'redis')
		return [];
	try {
		return await claimInRedis(context, tickets);
	} catch (error) {
		warnAndLog(
			context,
			`Redis could not be asked, so only n8n's database was checked for duplicates: ${messageOf(error)}`,
		);
		return [];
	}
}

async function whichAreNew(context: IExecuteFunctions, tickets: Ticket[]): Promise<boolean[]> {
	const verdicts = await askRedis(context, tickets);
	let failure: unknown;
	async function isNew(ticket: Ticket, index: number): Promise<boolean> {
		if (ticket.keys.length === 0 || verdicts[index] === 'again') return true;
		if (verdicts[index] === 'duplicate') return false;
		// Also with Redis, so that a change of store, either way, runs no old alert again.
		const isClaimed = await claim(triggerIdOf(context), context.helpers, ticket).catch(
			(error: unknown) => {
				failure = error;
				return true;
			},
		);
		// A process that also executes is the only one that receives, so it has seen every event.
		return isClaimed && ticket.retrySeenBy !== THIS_PROCESS;
	}
	const areNew = await Promise.all(tickets.map(isNew));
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
): Promise<INodeExecutionData[]> {
	const items = context.getInputData();
	const tickets = items.map(ticketOf);
	// An execution that someone retries or runs by hand is wanted, although its alert is known.
	const isChecked = context.getMode() === 'webhook' && tickets.some(({ keys }) => keys.length > 0);
	const claims = tickets.flatMap((ticket) => [ticket, ...(ticket.group?.filteredOut ?? [])]);
	const areNew = isChecked ? await whichAreNew(context, claims) : [];
	const known = new Set(claims.filter((_, index) => areNew[index] === false));
	const runs = whichRun(tickets, (keys) => !known.has(keys));
	return items.flatMap(({ json }, item) => (runs[item] ? [{ json, pairedItem: { item } }] : []));
}
