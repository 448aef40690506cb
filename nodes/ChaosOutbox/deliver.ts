// The Outbox's own step in an execution that it started to send one message.
import type { IExecuteFunctions, INodeExecutionData, IRunExecutionData } from 'n8n-workflow';

import { Failure } from '../shared/failure';
import { addHint } from '../shared/host/releases';
import type { Try } from './drain/drainer';
import type { OutboxStore } from './drain/outboxStore';
import { timeZoneOf } from './settings';
import { statusInWords } from './status';

/**
 * Retry goes on at the node that failed, and so would send a message that the Outbox also sends.
 * n8n has no way to ask for another start, so the execution is stored as if it had stopped here.
 */
function makeRetryStartHere(context: IExecuteFunctions): void {
	const { runExecutionData: run } = context as { runExecutionData?: IRunExecutionData };
	const state = run?.executionData;
	if (!state) return;
	const start = { node: context.getNode(), data: { main: [context.getInputData()] }, source: null };
	const toJSON = () =>
		// An execution that waits must go on where it was.
		run.waitTill || state.nodeExecutionStack.length === 0
			? { ...state }
			: { ...state, nodeExecutionStack: [start], waitingExecution: {}, waitingExecutionSource: {} };
	Object.defineProperty(state, 'toJSON', { value: toJSON, configurable: true });
}

export async function deliver(
	context: IExecuteFunctions,
	outbox: OutboxStore,
	{ id, recipient, status }: Try,
): Promise<INodeExecutionData[]> {
	if (context.getMode() === 'retry') {
		addHint(context, 'Nothing was sent: the Outbox tries this message again by itself.', 'info');
		return [];
	}
	if (context.getChildNodes(context.getNode().name).every(({ disabled }) => disabled)) {
		throw new Failure('No node after the Outbox sends the message', {
			advice: 'Connect one and publish. The Outbox keeps the message until then.',
		});
	}
	// n8n may run an execution long after it was started, as after a restart.
	const latest = await outbox.latestTry(recipient).catch(() => undefined);
	if (latest !== undefined && latest > id) {
		throw new Failure('A later try has replaced this one', { advice: 'Nothing needs doing.' });
	}
	makeRetryStartHere(context);
	if (status.recipients.some(({ outage }) => outage)) {
		addHint(context, statusInWords(status, timeZoneOf(context)), 'info');
	}
	return context.getInputData().map(({ json }, item) => ({ json, pairedItem: { item } }));
}
