// The Outbox's own step in an execution that it started to send one message, or to pass items on.
import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import { Failure } from '../shared/failure';
import { changeLaterNode } from '../shared/host/internals/otherNodes';
import { makeRetryStartHere } from '../shared/host/internals/retry';
import { notePassedOn, type PassedOn } from '../shared/host/origins';
import { SENDER_TYPES } from '../shared/host/relatedNodes';
import { addHint } from '../shared/host/releases';
import type { Outcome, Try } from './drain/host';
import type { OutboxStore } from './drain/outboxStore';
import { digestOfLayout } from './drain/workflowView';
import { layoutOf, nodesForMessage, OUTPUTS, withOnlyOutput } from './layout';
import { countsAsSentInWords } from './notTried';
import { timeZoneOf, type Settings } from './settings';
import { statusInWords } from './status';
import { outcomeOf, UNKNOWN } from './verdict/outcome';
import { reportAtEnd, type Report } from './verdict/report';

function sendEmailOnlyTo(context: IExecuteFunctions, address: string): void {
	for (const { name, type } of nodesForMessage(context)) {
		if (type !== SENDER_TYPES.email) continue;
		changeLaterNode(context, name, (parameters) => ({
			...parameters,
			// The brackets also keep an address that begins with "=" from being an expression.
			toEmail: `<${address}>`,
			ccEmail: '',
			options: { ...(parameters.options as object), ccEmail: '', bccEmail: '' },
		}));
	}
}

function judgeAtEnd(
	context: IExecuteFunctions,
	{ channel, ifNotTried }: Settings,
	seen: Report,
): void {
	const outbox = context.getNode().name;
	reportAtEnd(context, (run, whole) => {
		const workflow = withOnlyOutput(whole, outbox, OUTPUTS.message);
		const judged = outcomeOf({ run, workflow, outbox, channel }, Date.now());
		if (judged.verdict !== 'notTried' || ifNotTried === 'keep')
			return { ...seen, outcome: judged, isRepeated: judged.verdict !== 'sent' };
		const warning = ifNotTried === 'warn' ? countsAsSentInWords(judged.refusal) : undefined;
		return { ...seen, outcome: { verdict: 'sent', warning } satisfies Outcome };
	});
}

export function leaveToLaterTry(
	context: IExecuteFunctions,
	seen: Report = { timeZone: timeZoneOf(context) },
): never {
	reportAtEnd(context, () => ({ ...seen, isRepeated: true }));
	throw new Failure('A later try replaces this one', { advice: 'Nothing needs doing.' });
}

const asOutput = (context: IExecuteFunctions): INodeExecutionData[] =>
	context.getInputData().map(({ json }, item) => ({ json, pairedItem: { item } }));

/**
 * For an execution of the Outbox's own that has lost its marker. Taken in, its message would never
 * be sent. Anything else must fail, or it would count as passed on.
 */
export function deliverUnmarked(
	context: IExecuteFunctions,
	settings: Settings,
): INodeExecutionData[] {
	const isMessage = ({ json }: INodeExecutionData) =>
		settings.channel === 'items' ? Object.keys(json).length > 0 : 'parts' in json;
	const seen = { timeZone: timeZoneOf(context) };
	if (!context.getInputData().every(isMessage)) leaveToLaterTry(context, seen);
	makeRetryStartHere(context);
	judgeAtEnd(context, settings, seen);
	return asOutput(context);
}

/** Gives the items for the output Not Delivered. */
export function passOn(context: IExecuteFunctions, passedOn: PassedOn): INodeExecutionData[] {
	if (context.getMode() === 'retry') {
		addHint(context, 'Nothing was passed on: the Outbox tries that again by itself.', 'info');
		return [];
	}
	makeRetryStartHere(context);
	const seen = { timeZone: timeZoneOf(context), layout: layoutOf(context) };
	// Nothing else would tell of a fault in the second channel's nodes, so it counts as news.
	reportAtEnd(context, () => seen);
	notePassedOn(context, passedOn);
	addHint(context, passedOn.note ?? 'These end problems that left by Not Delivered.', 'info');
	return asOutput(context);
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
	const layout = layoutOf(context);
	const hasChanged = ![undefined, digestOfLayout(layout)].includes(attempt.layout);
	const seen = { timeZone, layout: hasChanged ? layout : undefined };
	const isOutdated =
		(attempt.timeZone ?? timeZone) !== timeZone || (hasChanged && attempt.restsOnLayout);
	if (
		isOutdated &&
		reportAtEnd(context, () => ({ ...seen, outcome: { ...UNKNOWN, timeZone, isOutdated } }))
	) {
		addHint(context, 'The workflow has changed, so the Outbox plans this message again.', 'info');
		return [];
	}
	if (nodesForMessage(context).every(({ disabled }) => disabled)) {
		reportAtEnd(context, () => seen);
		throw new Failure('No node after the Outbox sends the message', {
			advice: 'Connect one and publish. The Outbox keeps the message until then.',
		});
	}
	// n8n may run an execution long after it was started, as when no worker is free.
	const latest = await outbox.latestTry(recipient).catch(() => undefined);
	if (latest !== undefined && latest > id) leaveToLaterTry(context, seen);
	makeRetryStartHere(context);
	judgeAtEnd(context, settings, seen);
	if (onlyTo) sendEmailOnlyTo(context, onlyTo);
	if (status.recipients.some(({ outage }) => outage)) {
		addHint(context, statusInWords(status, timeZone), 'info');
	}
	return asOutput(context);
}
