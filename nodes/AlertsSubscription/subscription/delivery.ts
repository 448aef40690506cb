// Where a subscription's alerts go. Chaos publishes two models: five channel switches with one
// URL per account, and a URL and secret on the subscription itself.
import type { INodeProperties } from 'n8n-workflow';

import type { ChaosClient } from '../../shared/api/client';
import { collection } from '../../shared/host/fields';
import type { Collection, Parameters } from '../../shared/input/parameters';
import { asBoolean, asText, asUrl, optional, refuse } from '../../shared/input/values';
import type { JsonRecord } from '../../shared/json';

export type Channels = Record<string, boolean>;

const DEFAULT_CHANNELS: Channels = {
	inApp: true,
	push: false,
	telegram: false,
	email: false,
	webhook: true,
};

export const channelFields = Object.entries({
	inApp: 'In-App',
	push: 'Push',
	telegram: 'Telegram',
	email: 'Email',
	webhook: 'Webhook',
}).map(([name, displayName]): INodeProperties => ({
	displayName,
	name,
	type: 'boolean',
	default: true,
}));

export const channels = collection('Channels', 'channels', 'Add Channel', channelFields);

/** Only the switches that the user added. */
export function readChannels(parameters: Parameters): Channels | undefined {
	const added = parameters.within(channels);
	const entries = channelFields.flatMap((field) => {
		const isOn = added.ifAdded(field, asBoolean);
		return isOn === undefined ? [] : [[field.name, isOn] as const];
	});
	return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

export const webhookUrl: INodeProperties = {
	displayName: 'Own Webhook URL',
	name: 'webhookUrl',
	type: 'string',
	default: '',
	placeholder: 'e.g. https://n8n.example.com/webhook/…/webhook',
	description: "A URL for this subscription alone, instead of the account's",
};

export const webhookSecret: INodeProperties = {
	displayName: 'Own Webhook Secret',
	name: 'webhookSecret',
	type: 'string',
	typeOptions: { password: true },
	default: '',
	hint: "Saved in the workflow. Leave it out to use the credential's 'Webhook Secret'.",
};

export function readOwnWebhook(
	added: Collection,
	client: ChaosClient,
): { url: string; secret: string } | undefined {
	const typed = added.ifAdded(webhookSecret, asText);
	if (typed !== undefined) client.secrets.push(typed);
	const url = added.ifAdded(webhookUrl, asUrl);
	if (url === undefined) {
		return typed === undefined
			? undefined
			: refuse(webhookSecret.displayName, `needs '${webhookUrl.displayName}' too`);
	}
	const secret = typed ?? optional(asText)(client.credential.webhookSecret, 'Webhook Secret');
	if (secret === undefined) {
		const advice =
			"The trigger refuses unsigned alerts. Put a long random 'Webhook Secret' in the credential.";
		refuse(webhookUrl.displayName, 'needs a secret', undefined, advice);
	}
	return { url, secret };
}

export interface Delivery {
	channels?: Channels;
	webhook?: { url: string; secret: string };
}

/** Where the alerts of a new subscription are to go. */
export function readDelivery(
	parameters: Parameters,
	options: Collection,
	client: ChaosClient,
): Delivery {
	const chosen = readChannels(parameters);
	const webhook = readOwnWebhook(options, client);
	// An own URL turns delivery on by itself, and is documented without channels.
	return { channels: webhook && !chosen ? undefined : { ...DEFAULT_CHANNELS, ...chosen }, webhook };
}

/** Empty if its alerts have somewhere to go. */
export function warningOfNoChannel(chosen: JsonRecord | undefined, ownWebhook: unknown): string {
	const isSilent = chosen && !Object.values(chosen).includes(true) && !ownWebhook;
	return isSilent ? 'Every channel is off, so its alerts may reach nobody.' : '';
}
