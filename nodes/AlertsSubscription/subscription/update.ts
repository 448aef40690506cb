import type { INodeProperties } from 'n8n-workflow';

import type { ChaosClient } from '../../shared/api/client';
import { Failure } from '../../shared/failure';
import { collection } from '../../shared/host/fields';
import type { Operation } from '../../shared/host/operations';
import { asBoolean, asId, refuse } from '../../shared/input/values';
import { isRecord, type JsonRecord } from '../../shared/json';
import { rulesOfVersion } from '../versions';
import { alertJson, asAlert } from './alert';
import { alertChanges, readChanges, shows, withChanges } from './alertChanges';
import { alertOf } from './alertTypes';
import * as delivery from './delivery';
import { checkForEqual } from './existing/equalAfterUpdate';
import { unlessGone } from './existing/wholeList';
import { subscriptionId } from './locator';
import { readingOfForm } from './values/reading';

const removeWebhook: INodeProperties = {
	displayName: 'Remove Own Webhook',
	name: 'removeWebhook',
	type: 'boolean',
	default: false,
	description: "Whether to remove this subscription's own URL and secret",
};

const updateFields = collection('Update Fields', 'updateFields', 'Add Field', [
	alertJson,
	delivery.webhookUrl,
	delivery.webhookSecret,
	removeWebhook,
]);

/** Chaos's examples always send all five switches, so one left out might be turned off. */
function channelsIn(client: ChaosClient, subscription: JsonRecord): JsonRecord {
	if (isRecord(subscription.channels)) return subscription.channels;
	throw client.unknownShape('subscriptions.get', 'an object with channels', subscription);
}

function alertIn(client: ChaosClient, subscription: JsonRecord): JsonRecord {
	const alert = alertOf(subscription);
	if (alert) return alert;
	throw client.unknownShape('subscriptions.get', 'an object with its alert', subscription);
}

export const update: Operation = {
	name: 'Update',
	value: 'update',
	action: 'Update a subscription',
	description: 'Change its price or another field, or where its alerts go',
	fields: [
		{
			...subscriptionId,
			hint: "If it came from a list, change its line there instead, with the option 'Remove Unlisted' on",
		},
		alertChanges,
		{ ...delivery.channels, displayName: 'Channels to Change' },
		updateFields,
	],
	async run(item) {
		const { parameters, client, checks, run } = item;
		const reading = readingOfForm(item);
		const id = parameters.read(subscriptionId, asId);
		const added = parameters.within(updateFields);
		const wholeAlert = added.ifAdded(alertJson, asAlert);
		const changes = readChanges(parameters, reading);
		const hasChanges = changes.length > 0;
		const changed = delivery.readChannels(parameters);
		const ownWebhook = delivery.readOwnWebhook(added, client);
		const isRemoving = added.ifAdded(removeWebhook, asBoolean);
		if (isRemoving && ownWebhook) {
			refuse(removeWebhook.displayName, `cannot go with '${delivery.webhookUrl.displayName}'`);
		}
		if (wholeAlert && hasChanges) {
			refuse(alertJson.displayName, `cannot go with '${alertChanges.displayName}'`);
		}
		if (!wholeAlert && !hasChanges && !changed && !ownWebhook && !isRemoving) {
			throw new Failure('There is nothing to update', {
				advice: "Add an alert field, a channel, or a field under 'Update Fields'.",
			});
		}
		const get = () => unlessGone(client, id, client.record('subscriptions.get', { path: { id } }));
		const current = hasChanges || changed ? await get() : {};
		const body = {
			alert: hasChanges ? withChanges(alertIn(client, current), changes, reading) : wholeAlert,
			channels: changed && { ...channelsIn(client, current), ...changed },
			webhook: isRemoving ? null : ownWebhook,
		};
		if (body.alert && rulesOfVersion(run.version).findsExisting) {
			await checkForEqual(item, id, JSON.parse(JSON.stringify(body)) as JsonRecord);
		}
		const request = client.change('subscriptions.update', { path: { id }, body });
		const reply = await unlessGone(client, id, request);
		const webhookNow = isRemoving ? undefined : (ownWebhook ?? current.webhook);
		const noChannel = delivery.warningOfNoChannel(body.channels, webhookNow);
		if (noChannel) checks.warn(noChannel);
		if (!hasChanges) return { id, ...reply };

		// Chaos documents only updates of channels and webhooks, so it might ignore an alert.
		const updated = alertOf(reply) ? reply : await get();
		if (shows(alertIn(client, updated), changes)) return { id, ...updated };
		throw new Failure('Chaos accepted the update, but the alert has not changed as asked', {
			got: updated.alert,
			advice: 'Create a subscription with the new values, and delete this one.',
		});
	},
};
