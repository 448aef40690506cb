// The way of an alert through the trigger. A request passes the stages of DELIVERY in order, until
// one of them gives the reply. What the stages remember between requests is in triggerMemory.ts.
import type {
	IExecuteFunctions,
	INodeExecutionData,
	IWebhookFunctions,
	IWebhookResponseData,
} from 'n8n-workflow';

import { verify } from '../shared/alerts/verify';
import { outputOf } from '../shared/host/alertForm';
import { showWhatIsBroken } from '../shared/host/internals/broken';
import { withField } from '../shared/host/internals/itemFields';
import {
	checkReplyIsLate,
	readBody,
	whetherAccepted,
} from '../shared/host/internals/webhookRequest';
import { inOneLine } from '../shared/host/reportFailure';
import { noteArrival, type Admit } from './duplicates/recent';
import { withoutStoredDuplicates } from './duplicates/stored';
import { filterOut } from './filter';
import { backUp, renewNoteOfUrl, replaceLostSecret } from './registration/recoverLostSecret';
import { ACKNOWLEDGED, startWith, turnAway } from './request';
import { withSeveritiesOfProblems } from './resolutions/routing';
import { readSecrets } from './secrets';
import { readSettings, type Settings } from './settings';
import { keyHintsOf, recurringIdHintsOf } from './testListen/keyHints';
import { endTestWith, sampleItem, showTestOutcome, withHints } from './testListen/outcome';
import { askedSample } from './testListen/sendSample';
import { memoryOf, type TriggerMemory } from './triggerMemory';
import { markVerified, type IsAnyUnchecked } from './uncheckedRequests';
import { asOutput, readAlerts, type VerifiedAlert } from './verifiedAlert';

/** One request, and what the stages have made of it so far. */
interface Passage {
	readonly context: IWebhookFunctions;
	readonly settings: Settings;
	readonly memory: TriggerMemory;
	readonly isTest: boolean;
	/** Empty until the signature has passed. */
	alerts: VerifiedAlert[];
	items: INodeExecutionData[];
	/** Only where duplicates are checked. */
	admit?: Admit;
	/** Tells the check for duplicates whether n8n stored an execution for the items. */
	settle?: (isStored: boolean) => void;
	isAnyUnchecked?: IsAnyUnchecked;
}

/** Undefined hands the request on to the next stage. */
type Reply = IWebhookResponseData | undefined;

const DELIVERY: Array<(passage: Passage) => Reply | Promise<Reply>> = [
	answerRequestForSample,
	verifySignature,
	announceToBurst,
	prepareDuplicateCheck,
	applyFilters,
	makeItems,
	answerTestListen,
	dropRecentDuplicate,
	noteProblem,
	joinBurst,
];

/** Never throws: n8n answers a thrown error by starting an execution, even for a forged request. */
export async function receive(context: IWebhookFunctions): Promise<IWebhookResponseData> {
	try {
		const passage: Passage = {
			context,
			settings: readSettings(context),
			memory: memoryOf(context),
			isTest: context.getMode() === 'manual',
			alerts: [],
			items: [],
		};
		for (const stage of DELIVERY) {
			const reply = await stage(passage);
			if (reply) return reply;
		}
		return startExecution(passage);
	} catch (error) {
		// The fault is on this side, and senders retry a 5xx.
		return turnAway(context, 503, inOneLine(error, []));
	}
}

/** The last stages run inside the execution, where a database can be asked. */
export async function execute(context: IExecuteFunctions): Promise<INodeExecutionData[]> {
	showWhatIsBroken(context);
	showTestOutcome(context);
	return await withSeveritiesOfProblems(context, await withoutStoredDuplicates(context));
}

function answerRequestForSample({ context, settings }: Passage): Reply {
	const reason = askedSample(context);
	return reason === undefined ? undefined : startWith(context, [sampleItem(settings, reason)]);
}

async function verifySignature(passage: Passage): Promise<Reply> {
	const { context, settings, isTest } = passage;
	const body = await readBody(context);
	if (!body) return turnAway(context, 401, 'the body is too large, cut short or multipart');
	const { accepted, registration } = await readSecrets(context, settings.sender);

	const delivery = { headers: context.getRequestObject().headersDistinct, body };
	const verdict = verify(settings.sender.authentication, delivery, accepted, Date.now());
	if (!verdict.ok) {
		const isSecretLost = registration && registration.secret === undefined && !isTest;
		return isSecretLost
			? turnAway(context, 503, await replaceLostSecret(context))
			: turnAway(context, 401, verdict.reason);
	}
	if (registration) {
		renewNoteOfUrl(context);
		await backUp(context, registration);
	}
	passage.alerts = readAlerts(settings, body, verdict.signedId);
	return undefined;
}

/** Before a duplicate waits for its first copy, whose group would otherwise wait for the duplicate. */
function announceToBurst(passage: Passage): undefined {
	const { context, settings, isTest } = passage;
	if (!settings.burst || !settings.rules.waitsForUncheckedRequests || isTest) return;
	passage.isAnyUnchecked = markVerified(context.getRequestObject());
}

/** Before the filters, because an alert that they leave out still tells what is a retry. */
async function prepareDuplicateCheck(passage: Passage): Promise<undefined> {
	const { context, settings, memory, isTest, alerts } = passage;
	if (settings.allowDuplicates || isTest) return;
	passage.admit = await noteArrival(memory, alerts, () => whetherAccepted(context));
}

function applyFilters(passage: Passage): Reply {
	const { context, settings, memory, isTest, alerts } = passage;
	const problems = isTest ? memory.problems.test : memory.problems.production;
	const causes = alerts.map((alert) => filterOut(problems, settings, alert));
	passage.alerts = alerts.filter((_, index) => causes[index] === undefined);
	if (passage.alerts.length > 0) return undefined;
	if (!isTest) return ACKNOWLEDGED;
	const reason = `A verified alert came, and the filters left it out because ${causes[0]}`;
	return { webhookResponse: { received: true, reason }, ...endTestWith(context, reason) };
}

function makeItems(passage: Passage): undefined {
	const { settings, alerts, admit } = passage;
	// With a check for duplicates, only the execution can tell whether a stand-in is needed.
	passage.items = alerts
		.filter(({ partOfGroup }) => admit || alerts.length === 1 || partOfGroup !== 'standIn')
		.map((alert) => ({ json: outputOf(asOutput(alert, settings.rules), settings.isNormalized) }));
}

function answerTestListen(passage: Passage): Reply {
	const { context, isTest, settings, memory, alerts, items } = passage;
	if (!isTest) return undefined;
	const hints = [
		...keyHintsOf(alerts[0], settings.named),
		...recurringIdHintsOf(alerts[0], memory.testedIds),
	];
	return startWith(context, withHints(items, hints));
}

async function dropRecentDuplicate(passage: Passage): Promise<Reply> {
	if (!passage.admit) return undefined;
	const admitted = await passage.admit(passage.alerts, passage.items);
	if (!admitted) return ACKNOWLEDGED;
	passage.items = admitted.items;
	passage.settle = admitted.settle;
	return undefined;
}

/** Only the output Normalized has a severity that the execution can correct. */
function noteProblem({ settings, memory, alerts, items }: Passage): undefined {
	const note = settings.isNormalized && memory.problemNotes.note(alerts[0]);
	if (note) items[0] = withField(items[0], 'problemNote', note);
}

/** One request of a burst goes on with the items of all. The others are answered as that one is. */
async function joinBurst(passage: Passage): Promise<Reply> {
	const { context, settings, memory, alerts, settle } = passage;
	if (!settings.burst) return undefined;
	const response = context.getResponseObject();
	const { items, isStored } = await memory.bursts.join(settings.burst, {
		items: passage.items,
		bytes: alerts[0].body.length,
		outcome: whetherAccepted(context),
		isConnected: () => !response.closed,
		isAnyUnchecked: passage.isAnyUnchecked,
	});
	if (items) {
		passage.items = items;
		return undefined;
	}
	const wasStored = await isStored;
	settle?.(wasStored);
	return wasStored
		? ACKNOWLEDGED
		: turnAway(context, 503, 'the execution for its burst may not have been stored');
}

/** The reply is left to n8n, which sends it only after it has stored the execution. */
function startExecution({ context, items, settle }: Passage): IWebhookResponseData {
	checkReplyIsLate(context);
	if (settle) void whetherAccepted(context).then(settle);
	return startWith(context, items);
}
