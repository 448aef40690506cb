// The store that a node's options choose, and the fields that choose it.
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { INodeCredentialDescription, INodeProperties, ITriggerFunctions } from 'n8n-workflow';

import { FileStore } from '../store/fileStore';
import { RedisStore } from '../store/redisStore';
import type { Store } from '../store/store';
import { triggerIdOf } from './triggerId';

type Context = Pick<
	ITriggerFunctions,
	'getCredentials' | 'getInstanceId' | 'getNode' | 'getWorkflow'
>;

export const STORE_NAMES = ['file', 'redis'] as const;
export type StoreName = (typeof STORE_NAMES)[number];

export const storeField: INodeProperties = {
	displayName: 'Store',
	name: 'store',
	type: 'options',
	noDataExpression: true,
	options: [
		{ name: 'File', value: 'file', description: "In n8n's own folder, with nothing to set up" },
		{
			name: 'Redis',
			value: 'redis',
			description: 'For queue mode, and for an n8n whose folder is not kept',
		},
	],
	default: 'file',
	description: 'Where this node keeps what it must remember',
};

export const storeCredentials: INodeCredentialDescription[] = [
	{ name: 'redis', required: true, displayOptions: { show: { '/options.store': ['redis'] } } },
];

/**
 * Not in .n8n/storage. n8n refuses to start when it is to move binary data there and finds that
 * the folder exists.
 */
export const fileStore = new FileStore(
	join(process.env.N8N_USER_FOLDER ?? homedir(), '.n8n', 'n8n-nodes-chaos', 'store.sqlite'),
);

export const storeOf = (context: Context, name: StoreName): Store =>
	name === 'redis' ? new RedisStore(() => context.getCredentials('redis')) : fileStore;

/** By IDs, so that renaming changes nothing and a copy of the workflow has its own. */
export const placeInStoreOf = (context: Context): string =>
	`${context.getInstanceId().slice(0, 16)}:${triggerIdOf(context)}`;
