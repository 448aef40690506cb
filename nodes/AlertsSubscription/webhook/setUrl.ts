import { setAccountWebhook } from '../../shared/api/accountWebhook';
import { notice } from '../../shared/host/fields';
import type { Operation } from '../../shared/host/operations';
import { asUrl } from '../../shared/input/values';
import { url } from './url';

export const setUrl: Operation = {
	name: 'Set URL',
	value: 'setUrl',
	action: 'Set the webhook URL',
	description: "Set the account's one webhook URL and get its secret",
	fields: [
		url,
		notice(
			'secretNotice',
			"This replaces your account's webhook URL. <b>The output holds the signing secret.</b> Copy it to 'Webhook Secret' in the credential, then delete this execution.",
		),
	],
	async run({ parameters, client }) {
		const webhookUrl = parameters.read(url, asUrl);
		return { webhookUrl, webhookSecret: await setAccountWebhook(client, webhookUrl) };
	},
};
