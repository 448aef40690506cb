import {
	NodeConnectionTypes,
	type IExecuteFunctions,
	type IHookFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
	type IWebhookFunctions,
	type IWebhookResponseData,
} from 'n8n-workflow';

import { testChaosApi } from '../shared/host/credentialTest';
import { noticeEngineV2 } from '../shared/host/internals/engineV2';
import { THEN_AN_OUTBOX } from '../shared/host/relatedNodes';
import { properties } from './fields';
import { isRegistered, register, unregister } from './registration/lifecycle';
import { testSenderSecret } from './secrets';
import { execute, receive } from './stages';
import { VERSIONS } from './versions';

export class ChaosWebhookTrigger implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'Chaos Webhook Trigger',
		name: 'chaosWebhookTrigger',
		icon: { light: 'file:../../icons/webhook.svg', dark: 'file:../../icons/webhook.dark.svg' },
		group: ['trigger'],
		version: VERSIONS,
		subtitle: '={{ "from " + $parameter["sender"] }}',
		description:
			'For instant alerts, or those of Alertmanager, Grafana and others. The sender must be able to reach your n8n.',
		eventTriggerDescription: 'Waiting for an alert at the test URL',
		triggerPanel: { header: 'Listen for an alert at the test URL' },
		builderHint: {
			searchHint:
				'Receives signed alerts at once, and needs a public address. Only one workflow per Chaos account can use it. Set output to normalized to route several senders.',
			relatedNodes: [
				THEN_AN_OUTBOX,
				{
					nodeType: 'n8n-nodes-chaos.chaosInboxTrigger',
					relationHint: 'Gives the same alerts with no public address',
				},
			],
		},
		defaults: { name: 'Chaos Webhook Trigger' },
		inputs: [],
		outputs: [NodeConnectionTypes.Main],
		// Not required, or the editor would not let a new user ask for a sample. Publishing checks.
		credentials: [
			{
				name: 'chaosApi',
				required: false,
				testedBy: 'testChaosApi',
				displayOptions: { show: { sender: ['chaos'] } },
			},
			{
				name: 'chaosSenderSecretApi',
				required: false,
				testedBy: 'testSenderSecret',
				displayOptions: { hide: { sender: ['chaos'] } },
			},
			{
				// eslint-disable-next-line @n8n/community-nodes/no-credential-reuse, @n8n/community-nodes/valid-credential-references -- n8n's own; the rules serve its verification
				name: 'redis',
				required: true,
				displayOptions: { show: { '/options.duplicateStore': ['redis'] } },
			},
		],
		// No expression belongs here: it would cost an isolate on every delivery.
		webhooks: [
			{
				name: 'default',
				httpMethod: 'POST',
				responseMode: 'onReceived',
				// Left out, n8n would answer with the word "firstEntryJson".
				responseData: '',
				path: 'webhook',
			},
		],
		properties,
	};

	methods = { credentialTest: { testChaosApi, testSenderSecret } };

	webhookMethods = {
		default: {
			async checkExists(this: IHookFunctions): Promise<boolean> {
				noticeEngineV2(this);
				return await isRegistered(this);
			},
			async create(this: IHookFunctions): Promise<boolean> {
				return await register(this);
			},
			async delete(this: IHookFunctions): Promise<boolean> {
				return await unregister(this);
			},
		},
	};

	async webhook(this: IWebhookFunctions): Promise<IWebhookResponseData> {
		return await receive(this);
	}

	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		return [await execute(this)];
	}
}
