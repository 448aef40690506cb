// Which of the nodes after an Outbox send its message.
import {
	getChildNodes,
	type INode,
	type IWorkflowBase,
	type NodeTypeAndVersion,
} from 'n8n-workflow';

import { SENDER_TYPES } from '../../shared/host/relatedNodes';
import { at } from '../../shared/json';
import type { OutboxChannel } from '../rules/rules';

export type Workflow = Pick<IWorkflowBase, 'nodes' | 'connections'>;

export interface Senders {
	nodes: INode[];
	/** Otherwise they are only the first that could send, and a later one may be the real sender. */
	areKnown: boolean;
}

const ROUTES = /^n8n-nodes-base\.(if|switch)$/;
const RUNS_CODE = /^n8n-nodes-base\.(code|function|functionItem)$/;

/** n8n's own nodes that only route or reshape items. A node that is not listed may send. */
const PASSES_ON = new RegExp(
	`^n8n-nodes-base\\.(${[
		'if|switch|filter|merge|noOp|wait|limit|sort|removeDuplicates|splitInBatches|compareDatasets',
		'set|renameKeys|splitOut|aggregate|summarize|itemLists|dateTime|crypto|html|markdown|xml',
		'convertToFile|extractFromFile|compression|executionData|stopAndError|respondToWebhook',
	].join('|')})$|\\.chaos(?!Outbox$)[A-Za-z]+$`,
);

const USES_TEXT = /(\.|\[\\?['"])(text|html)\b/;

export const maySend = ({
	type,
	parameters,
}: Pick<NodeTypeAndVersion, 'type' | 'parameters'>): boolean =>
	!PASSES_ON.test(type) && parameters?.operation !== 'sendChatAction';

export function nodesAfter({ nodes, connections }: Workflow, name: string): INode[] {
	const names = new Set(getChildNodes(connections, name));
	return nodes.filter((node) => names.has(node.name));
}

export function sendersOf(workflow: Workflow, outbox: string, channel: OutboxChannel): Senders {
	const later = nodesAfter(workflow, outbox);
	const after = new Map(later.map((node) => [node, nodesAfter(workflow, node.name)]));
	const leadsTo = (from: INode, to: INode) => from !== to && after.get(from)?.includes(to) === true;
	const isOn = ({ disabled }: INode) => !disabled;

	const notCode = later.filter((node) => maySend(node) && !RUNS_CODE.test(node.type));
	const candidates = notCode.length > 0 ? notCode : later.filter(maySend);
	const ofChannel = candidates.filter(({ type }) => type === at(SENDER_TYPES, channel));
	const ofText = later.filter(
		(node) =>
			channel !== 'items' &&
			candidates.includes(node) &&
			USES_TEXT.test(JSON.stringify(node.parameters)),
	);
	const known = [ofChannel, ofText].map((nodes) => nodes.filter(isOn)).find(({ length }) => length);
	if (known) {
		// An If or a Switch that can send the message their way may send it another way instead.
		const routers = later.filter(
			(node) => ROUTES.test(node.type) && known.some((sender) => leadsTo(node, sender)),
		);
		const isInstead = (node: INode) =>
			routers.some((router) => leadsTo(router, node)) &&
			!known.some((sender) => sender === node || leadsTo(node, sender) || leadsTo(sender, node));
		return { nodes: [...known, ...candidates.filter(isInstead).filter(isOn)], areKnown: true };
	}
	// If the sender is switched off, the nodes around it do not take its place.
	if (ofChannel.length + ofText.length > 0) return { nodes: [], areKnown: true };
	const first = candidates.filter(
		(node) => !candidates.some((other) => leadsTo(other, node) && !leadsTo(node, other)),
	);
	return { nodes: first.filter(isOn), areKnown: false };
}
