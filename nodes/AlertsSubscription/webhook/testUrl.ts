import type { Operation } from '../../shared/host/operations';
import { asUrl } from '../../shared/input/values';
import { url } from './url';

export const testUrl: Operation = {
	name: 'Test',
	value: 'test',
	action: 'Test a webhook URL',
	description: 'Ask Chaos whether it can reach a URL',
	fields: [url],
	run: ({ parameters, client }) =>
		client.record('contacts.testWebhook', { body: { url: parameters.read(url, asUrl) } }),
};
