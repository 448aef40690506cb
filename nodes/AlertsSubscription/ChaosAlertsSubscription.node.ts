import {
	NodeConnectionTypes,
	type IExecuteFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
} from 'n8n-workflow';

import { testChaosApi } from '../shared/host/credentialTest';
import { propertiesOf, runOperation } from '../shared/host/operations';
import { storeCredentials } from '../shared/host/storeOf';
import { inbox } from './inbox';
import { subscription } from './subscription';
import { searchSubscriptions } from './subscription/locator';
import { followList, keepsRecord } from './subscription/unlisted/followList';
import { template } from './template';
import { VERSIONS } from './versions';
import { webhook } from './webhook';

export const RESOURCES = [subscription, webhook, inbox, template];

const credentials = [
	{ name: 'chaosApi', required: true, testedBy: 'testChaosApi' },
	...storeCredentials,
];

export class ChaosAlertsSubscription implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'Alerts Subscription',
		name: 'chaosAlertsSubscription',
		icon: {
			light: 'file:../../icons/subscription.svg',
			dark: 'file:../../icons/subscription.dark.svg',
		},
		group: ['transform'],
		version: VERSIONS,
		subtitle: '={{ $parameter["operation"] + ": " + $parameter["resource"] }}',
		description: 'Set up price and wallet alerts at Chaos AI. A Chaos trigger then receives them.',
		builderHint: {
			searchHint:
				'Tells Chaos what to watch: prices, volume, wallets and transfers. Create takes one alert or a pasted list, and gives back a subscription that exists already. With options.removeUnlisted, it also deletes what it created and no longer lists. Keep it in a workflow of its own, never behind an alert trigger.',
			relatedNodes: [
				{ nodeType: 'n8n-nodes-chaos.chaosInboxTrigger', relationHint: 'Receives the alerts' },
			],
		},
		defaults: { name: 'Alerts Subscription' },
		usableAsTool: true,
		inputs: [NodeConnectionTypes.Main],
		outputs: [NodeConnectionTypes.Main],
		credentials,
		properties: propertiesOf(RESOURCES),
	};

	methods = { credentialTest: { testChaosApi }, listSearch: { searchSubscriptions } };

	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		return await (keepsRecord(this) ? followList(this) : runOperation(this, RESOURCES));
	}
}
