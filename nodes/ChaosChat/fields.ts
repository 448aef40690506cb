import type { INodeProperties } from 'n8n-workflow';

import { timeout, totalTimeout, userId } from '../shared/host/chatForm';
import { openChoice, optionsOf, previewFor, shownWhen } from '../shared/host/fields';
import { walletColumnOptions, walletFields } from '../shared/host/walletForm';
import { equityFields, equityOptions } from './equity/form';

export const model: INodeProperties = {
	displayName: 'Model',
	name: 'model',
	type: 'options',
	options: [
		{ name: 'Wallet', value: 'wallet', description: 'Analyze wallets and propose DeFi actions' },
		{ name: 'Ask', value: 'ask', description: 'Answer research questions, without wallets' },
		{ name: 'Equity', value: 'equity', description: 'Research stocks, and analyze your positions' },
		{ name: 'Custom', value: 'custom', description: 'Send a model name of your own' },
	],
	default: 'wallet',
};

export const customModel: INodeProperties = {
	displayName: 'Model Name',
	name: 'customModel',
	type: 'string',
	required: true,
	default: '',
	placeholder: 'e.g. WALLET_MODEL',
	description: 'Sent to Chaos as written',
};

export const prompt: INodeProperties = {
	displayName: 'Prompt',
	name: 'prompt',
	type: 'string',
	typeOptions: { rows: 3 },
	required: true,
	default: '',
	placeholder: 'e.g. What are the biggest risks in my portfolio?',
};

export const output: INodeProperties = {
	displayName: 'Output',
	name: 'output',
	type: 'options',
	noDataExpression: true,
	options: [
		{ name: 'Events', value: 'events', description: 'One item per event that Chaos streams' },
		{
			name: 'Answer',
			value: 'answer',
			description: 'One item with the text, tables and follow-ups',
		},
		{ name: 'Table Rows', value: 'rows', description: 'One item per row, ready for a spreadsheet' },
	],
	default: 'events',
	// An agent always gets the compact answer.
	displayOptions: { hide: { '@tool': [true] } },
};

export const acceptUnfinished: INodeProperties = {
	displayName: 'Accept Unfinished Answer',
	name: 'acceptUnfinished',
	type: 'boolean',
	default: false,
	description:
		"Whether to accept a reply that ends without Chaos saying it is done. Its items are marked 'unfinished'.",
};

export const concurrency: INodeProperties = {
	displayName: 'Concurrency',
	name: 'concurrency',
	type: 'number',
	typeOptions: { minValue: 1, maxValue: 100 },
	default: 1,
	description:
		'How many input items to send at once. Output keeps the input order, and prompts with the same Session ID run one after another.',
};

export const eventTypes = openChoice({
	displayName: 'Event Types',
	name: 'eventTypes',
	type: 'multiOptions',
	options: [
		{ name: 'Block', value: 'block' },
		{ name: 'Follow-Up Suggestions', value: 'follow_up_suggestions' },
		{ name: 'Input Request', value: 'input' },
		{ name: 'Metadata', value: 'metadata' },
		{ name: 'Status', value: 'status' },
		{ name: 'Text', value: 'text' },
	],
	default: [],
	description: 'Output only these events',
});

export const extraBody: INodeProperties = {
	displayName: 'Extra Body Fields',
	name: 'extraBody',
	type: 'json',
	default: '{}',
	description:
		"Fields to add to the request, if Chaos asks for one that this node does not send. A field of the same name overrides the node's own, and null leaves it out.",
};

export const includeAnswerText: INodeProperties = {
	displayName: 'Include Answer Text',
	name: 'includeAnswerText',
	type: 'boolean',
	default: true,
	description:
		"Whether to add Chaos's words to the first row as 'answerText', for a message to show",
};

export const includeTableTitle: INodeProperties = {
	displayName: 'Include Table Title',
	name: 'includeTableTitle',
	type: 'boolean',
	default: false,
	description:
		"Whether to add each row's table as 'tableTitle'. Without it, a message cannot tell a table of debts from one of holdings.",
};

export const sessionId: INodeProperties = {
	displayName: 'Session ID',
	name: 'sessionId',
	type: 'string',
	default: '',
	hint: 'For follow-up questions: prompts with the same ID are one conversation',
	description:
		"Drag in a chat's ID, or an earlier Chaos Chat's 'sessionId'. Left empty, each prompt starts a new conversation.",
};

export const warningsFirst: INodeProperties = {
	displayName: 'Warnings Before Streamed Text',
	name: 'warningsFirst',
	type: 'boolean',
	default: false,
	description:
		'Whether a chat page gets the text only once the reply is complete, so that risks and warnings stand above it. They always stand above tables.',
};

export const options = optionsOf(
	acceptUnfinished,
	...walletColumnOptions,
	concurrency,
	...equityOptions,
	extraBody,
	...shownWhen({ '/output': ['events'] }, eventTypes),
	...shownWhen({ '/output': ['rows'] }, includeAnswerText),
	...shownWhen({ '/output': ['rows'], '@version': [1, 1.1] }, includeTableTitle),
	...shownWhen(
		{ '/output': ['rows'], '@version': [{ _cnd: { gt: 1.1 } }] },
		{ ...includeTableTitle, default: true },
	),
	sessionId,
	timeout,
	totalTimeout,
	userId,
	warningsFirst,
);

export const properties: INodeProperties[] = [
	model,
	...shownWhen({ model: ['custom'] }, customModel),
	prompt,
	...shownWhen({ model: ['wallet', 'custom'] }, ...walletFields()),
	...shownWhen({ model: ['equity'] }, ...equityFields),
	output,
	...['events', 'answer', 'rows'].flatMap((name) => previewFor({ output: [name] }, name)),
	options,
];
