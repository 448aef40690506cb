// Reads from a finished execution whether its message was sent.
import type { IRun, IRunData } from 'n8n-workflow';

import { SENDER_TYPES } from '../shared/host/relatedNodes';
import { at, type Json } from '../shared/json';
import { refusalIn, type Refusal } from './rules/refusal';

/** n8n's errors are objects of its own classes, whose `message` may not be enumerable. */
const asJson = (error: unknown): Json =>
	(typeof error === 'object' && error !== null ? error : { message: String(error) }) as Json;

/** With On Error set to Continue, a node succeeds and hands its error on. */
function errorHandedOn(runData: IRunData, name: string): unknown {
	const items = (runData[name] ?? []).flatMap((task) => task.data?.main.at(0) ?? []);
	return items.map((item) => item.error ?? item.json.error).find(Boolean);
}

function hasSent(runData: IRunData, name: string): boolean {
	const tasks = runData[name] ?? [];
	return tasks.length > 0 && tasks.every(({ error, data }) => !error && data?.main[0]?.length);
}

/** The nodes through which the items came to this one. */
function wayTo(runData: IRunData, name: string | undefined): Set<string> {
	const way = new Set<string>();
	for (let next = name; next !== undefined && !way.has(next);) {
		way.add(next);
		next = runData[next]?.at(-1)?.source.at(0)?.previousNode;
	}
	return way;
}

/** True if the send succeeded and a later node failed. */
function failedAfterSending({ data }: IRun, senders: string[]): boolean {
	const { error, runData, lastNodeExecuted } = data.resultData;
	const failedType = at(asJson(error), 'node', 'type');
	const way = wayTo(runData, lastNodeExecuted);
	return (
		!Object.values(SENDER_TYPES).some((type) => type === failedType) &&
		senders.some((name) => way.has(name)) &&
		senders.every((name) => hasSent(runData, name))
	);
}

/**
 * Gives nothing if it was sent. In queue mode, n8n tells only how the execution ended.
 * @param senders the names of the nodes after the Outbox that send to its channel
 */
export function refusalOf(run: IRun | undefined, senders: string[]): Refusal | undefined {
	if (!run) return { cause: 'noResult' };
	const { error, runData } = run.data.resultData;
	const handedOn = senders.map((name) => errorHandedOn(runData, name)).find(Boolean);
	if (handedOn) return refusalIn(asJson(handedOn));
	if (failedAfterSending(run, senders)) return undefined;
	if (run.status === 'canceled' || run.status === 'crashed') return { cause: 'noResult' };
	if (error) return refusalIn(asJson(error));
	// One that waits, as for an approval, is stored, and n8n will go on with it.
	return run.status === 'success' || run.status === 'waiting' ? undefined : { cause: 'noResult' };
}
