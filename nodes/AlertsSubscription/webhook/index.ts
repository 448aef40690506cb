import type { Resource } from '../../shared/host/operations';
import { remove } from './remove';
import { setUrl } from './setUrl';
import { testUrl } from './testUrl';

export const webhook: Resource = {
	name: 'Webhook',
	value: 'webhook',
	operations: [setUrl, testUrl, remove],
};
