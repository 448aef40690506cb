import type { INodeProperties } from 'n8n-workflow';

import type { ChaosClient } from '../../shared/api/client';
import { Failure } from '../../shared/failure';
import { collection } from '../../shared/host/fields';
import type { Operation } from '../../shared/host/operations';
import { asBoolean, asId, refuse } from '../../shared/input/values';
import { isRecord, type JsonRecord } from '../../shared/json';
import { alertJson, asAlert } from './alert';
import * as delivery from './delivery';
import { subscriptionId } from './locator';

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
async function currentChannels(client: ChaosClient, id: string): Promise<JsonRecord> {
	const current = await client.record('subscriptions.get', { path: { id } });
	if (isRecord(current.channels)) return current.channels;
	throw client.unknownShape('subscriptions.get', 'an object with channels', current);
}

export const update: Operation = {
	name: 'Update',
	value: 'update',
	action: 'Update a subscription',
	description: 'Change where its alerts go, or what it watches',
	fields: [
		subscriptionId,
		{ ...delivery.channels, displayName: 'Channels to Change' },
		updateFields,
	],
	async run({ parameters, client }) {
		const id = parameters.read(subscriptionId, asId);
		const added = parameters.within(updateFields);
		const alert = added.ifAdded(alertJson, asAlert);
		const changed = delivery.readChannels(parameters);
		const ownWebhook = delivery.readOwnWebhook(added, client);
		const isRemoving = added.ifAdded(removeWebhook, asBoolean);
		if (isRemoving && ownWebhook) {
			refuse(removeWebhook.displayName, `cannot go with '${delivery.webhookUrl.displayName}'`);
		}
		if (!alert && !changed && !ownWebhook && !isRemoving) {
			throw new Failure('There is nothing to update', {
				advice: "Add a channel, or a field under 'Update Fields'.",
			});
		}
		const channels = changed && { ...(await currentChannels(client, id)), ...changed };
		const body = { alert, channels, webhook: isRemoving ? null : ownWebhook };
		return { id, ...(await client.change('subscriptions.update', { path: { id }, body })) };
	},
};
