import {
	NodeConnectionTypes,
	type IExecuteFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
	type ITriggerFunctions,
	type ITriggerResponse,
} from 'n8n-workflow';

import { showWhatIsBroken } from '../shared/host/internals/broken';
import { expectResultAtEnd } from '../shared/host/internals/executionEnd';
import { noticeLostField } from '../shared/host/internals/itemFields';
import { beganHere, noteTriggerCall } from '../shared/host/internals/ownExecutions';
import { THEN_A_SENDER } from '../shared/host/relatedNodes';
import { addHint } from '../shared/host/releases';
import { toNodeError, toOneLineError } from '../shared/host/reportFailure';
import { placeInStoreOf, storeCredentials, storeOf } from '../shared/host/storeOf';
import { deliver, deliverUnmarked, leaveToLaterTry, passOn } from './deliver';
import { OutboxStore } from './drain/outboxStore';
import { properties } from './fields';
import { failWith } from './givenUp';
import { takeIn, takeInAgain } from './intake';
import { layoutOf } from './layout';
import { isLeftFromBeforeRestart, markerOf, type Marker } from './marker';
import { sayNotTried } from './notTried';
import { startDraining } from './publish';
import { nodeForErrors, settingsForExecution, settingsOf, timeZoneOf } from './settings';
import { reportAtEnd } from './verdict/report';
import { rulesOfVersion, VERSIONS } from './versions';

async function step(
	context: IExecuteFunctions,
	marker?: Exclude<Marker, { passedOn: object }>,
): Promise<INodeExecutionData[]> {
	const settings = settingsForExecution(context);
	const outbox = new OutboxStore(storeOf(context, settings.store), placeInStoreOf(context));
	if (beganHere(context) && noticeLostField(context, 'outboxMarker'))
		return deliverUnmarked(context, settings);
	if (!marker) return await takeIn(context, settings, outbox);
	if ('attempt' in marker) return await deliver(context, settings, outbox, marker.attempt);
	if ('notTried' in marker) return sayNotTried(context, marker.notTried);
	if ('asksForTimeZone' in marker) {
		reportAtEnd(context, () => ({ timeZone: timeZoneOf(context), layout: layoutOf(context) }));
		addHint(
			context,
			'Something is held back, so the Outbox looked whether the workflow has changed.',
			'info',
		);
		return [];
	}
	if (context.getMode() !== 'retry') return failWith(context, marker.givenUp);
	return await takeInAgain(context, settings, outbox, marker.givenUp.wholeItems);
}

/**
 * An action node that is also a trigger. `execute` stores what it is given. `trigger` then starts
 * an execution at this node for each message, and learns from n8n how that execution ended.
 */
// eslint-disable-next-line @n8n/community-nodes/node-usable-as-tool -- it reads input items, and an agent's tool gets none
export class ChaosOutbox implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'Chaos Outbox',
		name: 'chaosOutbox',
		icon: { light: 'file:../../icons/outbox.svg', dark: 'file:../../icons/outbox.dark.svg' },
		group: ['output'],
		version: VERSIONS,
		subtitle: '={{ "for " + $parameter["channel"] }}',
		description:
			'For alerts: write a chat message or an email, and keep it until it is sent. Has quiet hours.',
		builderHint: {
			searchHint:
				"Goes just before a Telegram, Slack, Discord or Send Email node when an alert must not be lost. Map its text (for email, subject and html). Later nodes cannot refer to nodes before it. Filter before it, not after it. Leave the sender's Retry On Fail unset.",
			relatedNodes: THEN_A_SENDER,
		},
		defaults: { name: 'Chaos Outbox' },
		inputs: [NodeConnectionTypes.Main],
		outputs: `={{ $nodeVersion >= 1.1 ? [{ type: "main", displayName: "Message" }, { type: "main", displayName: "Not Delivered" }] : ["main"] }}`,
		credentials: storeCredentials,
		properties,
	};

	async trigger(this: ITriggerFunctions): Promise<ITriggerResponse> {
		noteTriggerCall(this);
		try {
			return startDraining(this, settingsOf(this.getNode()));
		} catch (error) {
			throw toOneLineError(nodeForErrors(this), error, []);
		}
	}

	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		try {
			showWhatIsBroken(this);
			if (isLeftFromBeforeRestart(this)) leaveToLaterTry(this);
			const marker = markerOf(this);
			if (marker) expectResultAtEnd(this);
			if (marker && 'passedOn' in marker) return [[], passOn(this, marker.passedOn)];
			const items = await step(this, marker);
			return rulesOfVersion(this.getNode().typeVersion).hasNotDelivered ? [items, []] : [items];
		} catch (error) {
			throw toNodeError(nodeForErrors(this), error, [], 0);
		}
	}
}
