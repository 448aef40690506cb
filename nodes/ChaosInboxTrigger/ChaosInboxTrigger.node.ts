import {
	NodeConnectionTypes,
	type IExecuteFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
	type IPollFunctions,
} from 'n8n-workflow';

import { testChaosApi } from '../shared/host/credentialTest';
import { THEN_AN_OUTBOX } from '../shared/host/relatedNodes';
import { properties, VERSIONS } from './fields';
import { poll } from './poll';
import { run } from './run';

export class ChaosInboxTrigger implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'Chaos Inbox Trigger',
		name: 'chaosInboxTrigger',
		icon: { light: 'file:../../icons/inbox.svg', dark: 'file:../../icons/inbox.dark.svg' },
		group: ['trigger'],
		version: VERSIONS,
		subtitle: 'new alerts',
		description:
			'Start here for Chaos alerts. Checks your inbox every minute, and needs no public address.',
		builderHint: {
			searchHint:
				'The simplest way to get Chaos alerts: it needs no public address, and any number of workflows can use it.',
			relatedNodes: [
				THEN_AN_OUTBOX,
				{
					nodeType: 'n8n-nodes-chaos.chaosAlertsSubscription',
					relationHint: 'Creates the subscriptions, in another workflow',
				},
			],
		},
		defaults: { name: 'Chaos Inbox Trigger' },
		polling: true,
		inputs: [],
		outputs: [NodeConnectionTypes.Main],
		credentials: [{ name: 'chaosApi', required: true, testedBy: 'testChaosApi' }],
		properties,
	};

	methods = { credentialTest: { testChaosApi } };

	async poll(this: IPollFunctions): Promise<INodeExecutionData[][] | null> {
		return await poll(this);
	}

	/** n8n calls this in place of `poll` for Fetch Test Event, and after it for a real run. */
	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		return [await run(this)];
	}
}
