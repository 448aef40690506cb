import {
	NodeConnectionTypes,
	type IExecuteFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
} from 'n8n-workflow';

import { jsonOf } from '../shared/host/itemJson';
import { isNews, withWorkflowLink } from '../shared/host/errorItems';
import { originsIn } from '../shared/host/origins';
import { parametersOf } from '../shared/host/parametersOf';
import { THEN_A_SENDER } from '../shared/host/relatedNodes';
import { errorItem, toNodeError } from '../shared/host/reportFailure';
import { asBoolean, asOneOf, asText, asWholeNumber } from '../shared/input/values';
import { CHANNEL_NAMES, writeMessage, type Layout } from '../shared/message/message';
import { contentOf, readInputs, separately } from '../shared/message/read';
import { valuesIn } from '../shared/message/read/values';
import * as fields from './fields';

function readLayout(context: IExecuteFunctions, index: number): Layout {
	const parameters = parametersOf(context, index);
	const options = parameters.within(fields.options);
	return {
		channel: parameters.read(fields.channel, asOneOf(CHANNEL_NAMES)),
		title: options.maybe(fields.title, asText),
		maxParts: options.maybe(fields.maxParts, asWholeNumber(1)) ?? fields.maxParts.default,
		keepsWholeEmail: context.getNode().typeVersion < 1.1,
	};
}

// eslint-disable-next-line @n8n/community-nodes/node-usable-as-tool -- it reads input items, and an agent's tool gets none
export class ChaosMessage implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'Chaos Message',
		name: 'chaosMessage',
		icon: { light: 'file:../../icons/message.svg', dark: 'file:../../icons/message.dark.svg' },
		group: ['transform'],
		version: [1, 1.1, 1.2],
		subtitle: '={{ "for " + $parameter["channel"] }}',
		description:
			'For replies and reports: write a chat message or an email now. For alerts, take Chaos Outbox.',
		builderHint: {
			searchHint:
				"Goes just before a Telegram, Slack, Discord or Send Email node, in place of a Code node. Map its text (for email, subject and html), and leave that node's options unset.",
			relatedNodes: THEN_A_SENDER,
		},
		defaults: { name: 'Chaos Message' },
		inputs: [NodeConnectionTypes.Main],
		outputs: [NodeConnectionTypes.Main],
		properties: fields.properties,
	};

	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		const items = this.getInputData().map((item) => withWorkflowLink(this, jsonOf(item)));
		const inputs = readInputs(items, originsIn(this)).filter(
			({ index }) => this.getNode().typeVersion < 1.2 || isNews(this, items[index]),
		);
		if (inputs.length === 0) return [[]];
		const show = valuesIn(this.getTimezone());
		const groups = parametersOf(this, 0).read(fields.combine, asBoolean)
			? [inputs]
			: separately(inputs);
		const messages = groups.flatMap((group): INodeExecutionData[] => {
			const pairedItem = group.map(({ index }) => ({ item: index }));
			try {
				const content = contentOf(group, show, this.getNode().typeVersion >= 1.2);
				const parts = writeMessage(content, readLayout(this, group[0].index));
				return parts.map((json) => ({ json, pairedItem }));
			} catch (error) {
				if (this.continueOnFail()) return [{ json: errorItem(error, []), pairedItem }];
				throw toNodeError(this.getNode(), error, [], group[0].index);
			}
		});
		return [messages];
	}
}
