import type { INodeProperties } from 'n8n-workflow';

export const url: INodeProperties = {
	displayName: 'URL',
	name: 'url',
	type: 'string',
	required: true,
	default: '',
	placeholder: 'e.g. https://n8n.example.com/webhook/…/webhook',
	description: 'The production URL that the Chaos Webhook Trigger shows',
};
