// Judges a finished execution: was its message sent?
import type { INode, INodeExecutionData, IRun, ITaskData } from 'n8n-workflow';

import { listOf } from '../../shared/alerts/wording';
import { SENDER_TYPES } from '../../shared/host/relatedNodes';
import { at, firstText, type Json } from '../../shared/json';
import type { Sent, Unsent } from '../drain/host';
import { refusalIn } from '../rules/refusal';
import type { OutboxChannel } from '../rules/rules';
import { isGroupId } from '../rules/timing';
import { nodesAfter, sendersOf, type Workflow } from './senders';

export interface Execution {
	run: IRun;
	workflow: Workflow;
	/** The Outbox's name in that workflow. */
	outbox: string;
	channel: OutboxChannel;
}

export const UNKNOWN: Unsent = { verdict: 'unknown', refusal: { cause: 'noResult' } };

const PAUSED =
	'A message counted as sent because its execution paused before any node sent it. If sending then fails, the Outbox does not hear of it. Move the Wait node before the Outbox.';

/** n8n's errors are objects of its own classes, whose `message` may not be enumerable. */
function failure(error: unknown, now: number): Unsent {
	const json = typeof error === 'object' && error !== null ? error : { message: String(error) };
	return { verdict: 'failed', refusal: refusalIn(json as Json, now) };
}

const tasksOf = ({ data }: IRun, { name }: INode): ITaskData[] =>
	data.resultData.runData[name] ?? [];

const outputOf = (run: IRun, node: INode): INodeExecutionData[] =>
	tasksOf(run, node).flatMap(({ data }) => (data?.main ?? []).flatMap((items) => items ?? []));

/** With On Error set to Continue, a node succeeds and hands its error on. */
function errorOf(run: IRun, node: INode): unknown {
	const handsErrorsOn = node.continueOnFail || (node.onError ?? 'stopWorkflow') !== 'stopWorkflow';
	const handedOn = handsErrorsOn
		? outputOf(run, node).map((item) => item.error ?? item.json.error)
		: [];
	return [...tasksOf(run, node).map(({ error }) => error), ...handedOn].find(Boolean);
}

/** True if the execution stopped before a sending node had its turn. */
function stoppedBefore(senders: INode[], { run, workflow }: Execution): boolean {
	const { executionData, resultData } = run.data;
	const pending = (executionData?.nodeExecutionStack ?? []).map(({ node }) => node.name);
	const ahead = [resultData.lastNodeExecuted ?? [], pending]
		.flat()
		.flatMap((name) => nodesAfter(workflow, name).map((node) => node.name));
	return senders.some(({ name }) => pending.includes(name) || ahead.includes(name));
}

function whereItStopped({ run, workflow, outbox }: Execution): string {
	const later = nodesAfter(workflow, outbox);
	const reached = later.filter((node) => tasksOf(run, node).length > 0);
	const off = reached.find(({ disabled }) => disabled);
	if (off) return `"${off.name}" is deactivated`;
	const isLast = ({ name }: INode) =>
		!nodesAfter(workflow, name).some((node) => reached.includes(node));
	const stop = reached.find((node) => isLast(node) && nodesAfter(workflow, node.name).length > 0);
	const last = stop ?? reached.findLast(isLast);
	return last ? `it got no further than "${last.name}"` : 'no node follows the Outbox';
}

function sentBy(senders: INode[], run: IRun): Sent {
	const ofType = (wanted: string) => senders.filter(({ type }) => type === wanted);
	const replies = (type: string) =>
		ofType(type).flatMap((node) => outputOf(run, node).map(({ json }) => json as Json));
	const addresses = (answer: string) =>
		replies(SENDER_TYPES.email).flatMap((reply) =>
			listOf(at(reply, answer)).flatMap((address) => firstText(address) ?? []),
		);
	const chatIds = [
		...ofType(SENDER_TYPES.telegram).map(({ parameters }) => parameters.chatId),
		...replies(SENDER_TYPES.telegram).map((reply) => at(reply, 'result', 'chat', 'id')),
	];
	return {
		verdict: 'sent',
		isGroup: chatIds.some(isGroupId),
		accepted: addresses('accepted'),
		rejected: addresses('rejected'),
	};
}

export function outcomeOf(execution: Execution, now: number): Sent | Unsent {
	const { run, workflow, outbox, channel } = execution;
	const { nodes: senders, areKnown } = sendersOf(workflow, outbox, channel);
	const ofSender = senders.map((node) => errorOf(run, node)).find(Boolean);
	const ran = senders.filter((node) => tasksOf(run, node).length > 0);
	const hasSent = !ofSender && ran.length > 0;
	// True also if the send succeeded and a later node failed.
	if (hasSent && areKnown && (run.status === 'success' || !stoppedBefore(senders, execution))) {
		return sentBy(ran, run);
	}
	if (run.status === 'canceled' || run.status === 'crashed') return UNKNOWN;
	const error = ofSender ?? run.data.resultData.error;
	if (error) return failure(error, now);
	if (hasSent) return sentBy(ran, run);
	// n8n stores an execution that waits, and will go on with it. A new try would send twice.
	if (run.status === 'waiting' || run.waitTill) return { verdict: 'sent', warning: PAUSED };
	return { verdict: 'notTried', refusal: { cause: 'notTried', detail: whereItStopped(execution) } };
}

/** For an execution that was not judged from within: it failed early, or n8n did not allow it. */
export function outcomeByStatus(run: IRun | undefined, now: number): Sent | Unsent {
	if (!run || run.status === 'canceled' || run.status === 'crashed') return UNKNOWN;
	const { error } = run.data.resultData;
	if (error) return failure(error, now);
	if (run.status !== 'success' && run.status !== 'waiting') return UNKNOWN;
	const warning =
		'n8n did not show the Outbox which nodes ran. A message counted as sent, as its execution did not fail.';
	return { verdict: 'sent', warning };
}
