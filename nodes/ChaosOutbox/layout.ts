// Reads the workflow that an Outbox is in.
import {
	getChildNodes,
	getParentNodes,
	mapConnectionsByDestination,
	type IExecuteFunctions,
	type INode,
	type ITriggerFunctions,
	type NodeTypeAndVersion,
} from 'n8n-workflow';

import { workflowOf } from '../shared/host/internals/otherNodes';
import { at, type Json } from '../shared/json';
import type { Layout, Source } from './silence/sources';
import type { Workflow } from './verdict/senders';
import { rulesOfVersion } from './versions';

type Context = Pick<ITriggerFunctions, 'getNode' | 'getWorkflow' | 'logger'>;

export const OUTPUTS = { message: 0, notDelivered: 1 };

/** The workflow as if the node had only this output. */
export function withOnlyOutput(workflow: Workflow, name: string, output: number): Workflow {
	const main = [workflow.connections[name]?.main?.[output] ?? []];
	return { ...workflow, connections: { ...workflow.connections, [name]: { main } } };
}

const storeAt = ({ parameters }: INode, option: string) =>
	at(parameters as Json, 'options', option) === 'redis' ? 'redis' : 'file';

function sourceOf(node: INode, before: () => INode[]): Source | undefined {
	const { id, name, type, parameters, webhookId, credentials } = node;
	if (type.endsWith('.chaosInboxTrigger')) return { id, name, kind: 'inbox' };
	if (type.endsWith('.chaosWatch')) {
		// A manual trigger is only for tests.
		const earlier = before().filter((each) => !each.type.endsWith('.manualTrigger'));
		const named = earlier.map((each) => ({ name: each.name, isOff: each.disabled === true }));
		return { id, name, kind: 'watch', store: storeAt(node, 'store'), before: named };
	}
	if (!type.endsWith('.chaosWebhookTrigger')) return undefined;
	const credential = credentials?.chaosApi;
	const registers = parameters.sender === 'chaos' && parameters.registration === 'automatic';
	const registration =
		registers && webhookId && credential
			? { type, webhookId, credential: { id: credential.id, name: credential.name } }
			: undefined;
	return { id, name, kind: 'webhook', store: storeAt(node, 'duplicateStore'), registration };
}

export function layoutOf(context: Context): Layout {
	const [workflow, own] = [workflowOf(context), context.getNode()];
	const nodes = workflow.nodes.toSorted((a, b) => a.name.localeCompare(b.name));
	const byDestination = mapConnectionsByDestination(workflow.connections);
	const named = (names: string[]) =>
		names.flatMap((name) => nodes.find((node) => node.name === name) ?? []);
	const before = ({ name }: INode) => named(getParentNodes(byDestination, name));
	const { connections } = withOnlyOutput(workflow, own.name, OUTPUTS.notDelivered);
	const isOn = ({ disabled }: INode) => !disabled;
	return {
		name: context.getWorkflow().name ?? '',
		sources: nodes.filter(isOn).flatMap((node) => sourceOf(node, () => before(node)) ?? []),
		isSecond: before(own).some(
			(node) => node.type === own.type && node.id !== own.id && isOn(node),
		),
		hasFallback:
			rulesOfVersion(own.typeVersion).hasNotDelivered &&
			named(getChildNodes(connections, own.name)).some(isOn),
	};
}

/** The nodes that get the message. */
export function nodesForMessage(context: IExecuteFunctions): NodeTypeAndVersion[] {
	const { name } = context.getNode();
	const workflow = workflowOf(context);
	const later = context.getChildNodes(name, { includeNodeParameters: true });
	if (workflow.nodes.length === 0) return later;
	const names = getChildNodes(withOnlyOutput(workflow, name, OUTPUTS.message).connections, name);
	return later.filter((node) => names.includes(node.name));
}
