import type { INodeProperties } from 'n8n-workflow';

import { storeField } from '../../../shared/host/storeOf';

export const removeUnlisted: INodeProperties = {
	displayName: 'Remove Unlisted',
	name: 'removeUnlisted',
	type: 'boolean',
	noDataExpression: true,
	default: false,
	description:
		'Whether to delete the subscriptions that this node created and no longer lists. Those made in any other way stay.',
	hint: 'A changed line replaces its subscription, and a removed line deletes it. Also in a test.',
};

export const store: INodeProperties = {
	...storeField,
	description: "Where this node records what it created, for 'Remove Unlisted'",
};
