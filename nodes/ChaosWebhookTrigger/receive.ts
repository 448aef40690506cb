import type { IWebhookFunctions, IWebhookResponseData } from 'n8n-workflow';

import { verify } from '../shared/alerts/verify';
import { outputOf } from '../shared/host/alertForm';
import { inOneLine } from '../shared/host/reportFailure';
import { triggerIdOf } from '../shared/host/triggerId';
import { joinBurst } from './bursts';
import { noteArrival, type Admitted } from './duplicates/arrival';
import { filterOut } from './filter';
import { backUp, replaceLostSecret } from './registration/mend';
import { readSecrets } from './secrets';
import { readSettings, type Settings } from './settings';
import { endTestWith, sampleItem } from './testListen/outcome';
import { askedSample } from './testListen/sendSample';
import { readAlerts, type VerifiedAlert } from './verifiedAlert';

const ACKNOWLEDGED = { webhookResponse: { received: true } };

function turnAway(
	context: IWebhookFunctions,
	status: 401 | 503,
	reason: string,
): IWebhookResponseData {
	const { id } = context.getWorkflow();
	context.logger.warn(
		`Chaos Webhook Trigger "${context.getNode().name}" in workflow ${id} answered ${status}: ${reason}`,
		{ workflowId: id },
	);
	const message = status === 401 ? 'Unauthorized' : 'Service Unavailable';
	const isTest = context.getMode() === 'manual';
	context
		.getResponseObject()
		.status(status)
		.json(isTest ? { message, reason } : { message });
	return {
		noWebhookResponse: true,
		...(isTest && endTestWith(context, `A request came, and was refused: ${reason}`)),
	};
}

async function readBody(context: IWebhookFunctions): Promise<Buffer | undefined> {
	const request = context.getRequestObject();
	// n8n has read the body already only for the content types it parses.
	await request.readRawBody().catch(() => undefined);
	return request.rawBody;
}

/** Starts the execution, or sees to it that another request of the same burst does. */
async function start(
	context: IWebhookFunctions,
	{ burstWaitMs }: Settings,
	admitted: Admitted,
	bytes: number,
): Promise<IWebhookResponseData> {
	const response = context.getResponseObject();
	// n8n answers 200 only after it has stored the execution.
	const outcome = new Promise<boolean>((resolve) => {
		const onClose = () => resolve(response.writableEnded && response.statusCode < 300);
		if (response.closed) onClose();
		else response.once('close', onClose);
	});
	const { items, isStored } =
		burstWaitMs === undefined
			? { items: admitted.items, isStored: outcome }
			: await joinBurst(triggerIdOf(context), burstWaitMs, {
					items: admitted.items,
					bytes,
					outcome,
					isConnected: () => !response.closed,
				});
	void isStored.then(admitted.settle);
	if (items) return { ...ACKNOWLEDGED, workflowData: [items] };
	return (await isStored)
		? ACKNOWLEDGED
		: turnAway(context, 503, 'the execution for its burst may not have been stored');
}

async function route(
	context: IWebhookFunctions,
	settings: Settings,
	alerts: VerifiedAlert[],
): Promise<IWebhookResponseData> {
	const isTest = context.getMode() === 'manual';
	const admit = settings.allowDuplicates || isTest ? undefined : noteArrival(context, alerts);
	const trigger = `${triggerIdOf(context)}/${context.getMode()}`;
	const causes = alerts.map((alert) => filterOut(trigger, settings, alert));
	const passing = alerts.filter((_, index) => causes[index] === undefined);
	if (passing.length === 0) {
		if (!isTest) return ACKNOWLEDGED;
		const reason = `A verified alert came, and the filters left it out because ${causes[0]}`;
		return { webhookResponse: { received: true, reason }, ...endTestWith(context, reason) };
	}

	// With a check for duplicates, only the execution can tell whether a stand-in is needed.
	const items = passing
		.filter(({ partOfGroup }) => admit || passing.length === 1 || partOfGroup !== 'standIn')
		.map(({ normalized }) => ({ json: outputOf(normalized, settings.isNormalized) }));
	if (isTest) return { ...ACKNOWLEDGED, workflowData: [items] };
	const admitted = admit ? await admit(passing, items) : { items, settle() {} };
	return admitted ? await start(context, settings, admitted, alerts[0].body.length) : ACKNOWLEDGED;
}

async function verifyAndRoute(context: IWebhookFunctions): Promise<IWebhookResponseData> {
	const settings = readSettings(context);
	const { sender } = settings;
	const reasonForSample = askedSample(context);
	if (reasonForSample !== undefined) {
		return { ...ACKNOWLEDGED, workflowData: [[sampleItem(settings, reasonForSample)]] };
	}
	const body = await readBody(context);
	if (!body) return turnAway(context, 401, 'the body is too large, cut short or multipart');
	const { accepted, registration } = await readSecrets(context, sender);

	const delivery = { headers: context.getRequestObject().headersDistinct, body };
	const verdict = verify(sender.authentication, delivery, accepted, Date.now());
	if (!verdict.ok) {
		const isSecretLost =
			registration && registration.secret === undefined && context.getMode() !== 'manual';
		return isSecretLost
			? turnAway(context, 503, await replaceLostSecret(context))
			: turnAway(context, 401, verdict.reason);
	}
	if (registration) await backUp(context, registration);
	return await route(context, settings, readAlerts(sender, body, verdict.signedId));
}

/** Never throws: n8n answers a thrown error by starting an execution, even for a forged request. */
export async function receive(context: IWebhookFunctions): Promise<IWebhookResponseData> {
	try {
		return await verifyAndRoute(context);
	} catch (error) {
		// The fault is on this side, and senders retry a 5xx.
		return turnAway(context, 503, inOneLine(error, []));
	}
}
