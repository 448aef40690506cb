// The Outbox's own step in an execution that it started to send one message.
import type {
	IExecuteFunctions,
	INodeExecutionData,
	IRunExecutionData,
	Workflow,
} from 'n8n-workflow';

import { Failure } from '../shared/failure';
import { SENDER_TYPES } from '../shared/host/relatedNodes';
import { addHint } from '../shared/host/releases';
import type { Outcome, Try } from './drain/host';
import type { OutboxStore } from './drain/outboxStore';
import { countsAsSentInWords } from './notTried';
import { timeZoneOf, type Settings } from './settings';
import { statusInWords } from './status';
import { outcomeOf, UNKNOWN } from './verdict/outcome';
import { reportAtEnd } from './verdict/report';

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

/** Changes this execution's own copy of the Send Email nodes. Without it, all get the email again. */
function sendEmailOnlyTo(context: IExecuteFunctions, address: string): void {
	const { nodes = {} } = (context as { workflow?: Partial<Workflow> }).workflow ?? {};
	for (const { name, type } of context.getChildNodes(context.getNode().name)) {
		if (type !== SENDER_TYPES.email || !nodes[name]) continue;
		const { parameters } = nodes[name];
		const options = { ...(parameters.options as object), ccEmail: '', bccEmail: '' };
		// The brackets also keep an address that begins with "=" from being an expression.
		const only = { toEmail: `<${address}>`, ccEmail: '', options };
		nodes[name] = { ...nodes[name], parameters: { ...parameters, ...only } };
	}
}

function judgeAtEnd(context: IExecuteFunctions, { channel, ifNotTried }: Settings): void {
	const [outbox, timeZone] = [context.getNode().name, timeZoneOf(context)];
	reportAtEnd(context, (run, workflow) => {
		const judged = outcomeOf({ run, workflow, outbox, channel }, Date.now());
		if (judged.verdict !== 'notTried' || ifNotTried === 'keep')
			return { timeZone, outcome: judged };
		const warning = ifNotTried === 'warn' ? countsAsSentInWords(judged.refusal) : undefined;
		return { timeZone, outcome: { verdict: 'sent', warning } satisfies Outcome };
	});
}

export async function deliver(
	context: IExecuteFunctions,
	settings: Settings,
	outbox: OutboxStore,
	attempt: Try,
): Promise<INodeExecutionData[]> {
	const { id, recipient, status, onlyTo } = attempt;
	if (context.getMode() === 'retry') {
		addHint(context, 'Nothing was sent: the Outbox tries this message again by itself.', 'info');
		return [];
	}
	const timeZone = timeZoneOf(context);
	const isPlanOutdated = (attempt.timeZone ?? timeZone) !== timeZone;
	if (
		isPlanOutdated &&
		reportAtEnd(context, () => ({ timeZone, outcome: { ...UNKNOWN, timeZone } }))
	) {
		addHint(context, 'The time zone has changed, so the Outbox plans this message again.', 'info');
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
	judgeAtEnd(context, settings);
	if (onlyTo) sendEmailOnlyTo(context, onlyTo);
	if (status.recipients.some(({ outage }) => outage)) {
		addHint(context, statusInWords(status, timeZone), 'info');
	}
	return context.getInputData().map(({ json }, item) => ({ json, pairedItem: { item } }));
}
