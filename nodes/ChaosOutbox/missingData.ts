// What the nodes after an Outbox ask for, and will not get in the execution that sends a message.
import {
	getChildNodes,
	mapConnectionsByDestination,
	type IConnection,
	type INode,
} from 'n8n-workflow';

import { listOf } from '../shared/alerts/wording';
import { at, type Json } from '../shared/json';
import { OUTPUTS, withOnlyOutput } from './layout';
import { referencesIn } from './references';
import type { OutboxChannel } from './rules/rules';
import { nodesAfter, type Workflow } from './verdict/senders';

const KEEPS_ITEMS =
	/^n8n-nodes-base\.(if|switch|filter|noOp|limit|sort|splitInBatches|executionData)$/;

const OF_CHAT = ['text', 'part', 'parts', 'to', 'alertIds'];

/** Unknown for Unchanged Items, where another item may have a field that a test's lacks. */
const fieldsOfMessage = (channel: OutboxChannel): string[] | undefined =>
	channel === 'items'
		? undefined
		: [...OF_CHAT, ...(channel === 'email' ? ['subject', 'html'] : [])];

const whatToUse = (channel: OutboxChannel): string =>
	channel === 'items'
		? "Use the fields of the Outbox's own output."
		: `Use the Outbox's ${channel === 'email' ? "'subject' and 'html', which have" : "'text', which has"} the whole message. For single fields, set its 'Channel' to Unchanged Items.`;

/** All the fields that can leave the node, if that can be told from its form. */
function fieldsAfter(
	{ type, disabled, parameters }: INode,
	before: string[],
): string[] | undefined {
	const waitsForTime =
		type === 'n8n-nodes-base.wait' && !/webhook|form/.test(`${parameters.resume}`);
	if (disabled || waitsForTime || KEEPS_ITEMS.test(type)) return before;
	if (type !== 'n8n-nodes-base.set' || parameters.mode === 'raw') return undefined;
	const added = listOf(at(parameters as Json, 'assignments', 'assignments'));
	const names = added.map((each) => String(at(each, 'name')));
	if (names.length === 0 || names.some((name) => name.startsWith('='))) return undefined;
	return [...before, ...names, ...names.map((name) => name.split(/[.[]/)[0])];
}

/** Gives the fields that a node's input can have, if all of it is the Outbox's message. */
function inputFieldsIn(workflow: Workflow, outbox: string, ofMessage: string[] | undefined) {
	const byDestination = mapConnectionsByDestination(workflow.connections);
	return function fieldsAt(name: string, onTheWay: string[] = []): string[] | undefined {
		if (onTheWay.includes(name)) return undefined;
		const fieldsFrom = ({ node: from, index }: IConnection) => {
			if (from === outbox) return index === OUTPUTS.message ? ofMessage : undefined;
			const node = workflow.nodes.find((each) => each.name === from);
			// An error output adds fields of its own.
			const mayFail = (node?.onError ?? 'stopWorkflow') !== 'stopWorkflow';
			const before = node && !mayFail && fieldsAt(from, [...onTheWay, name]);
			return before ? fieldsAfter(node, before) : undefined;
		};
		const inputs = (byDestination[name]?.main ?? []).flatMap((each) => each ?? []).map(fieldsFrom);
		return inputs.length > 0 && inputs.every((each) => each !== undefined)
			? inputs.flat()
			: undefined;
	};
}

const quoted = (names: string[], quote: string): string =>
	new Intl.ListFormat('en-GB').format([...new Set(names)].map((name) => quote + name + quote));

export function missingDataAfter(
	workflow: Workflow,
	outbox: string,
	channel: OutboxChannel,
): string[] {
	const ofMessage = fieldsOfMessage(channel);
	const fieldsAt = inputFieldsIn(workflow, outbox, ofMessage);
	const running = [outbox, ...getChildNodes(workflow.connections, outbox)];
	const idle = workflow.nodes.map(({ name }) => name).filter((name) => !running.includes(name));
	const forMessage = nodesAfter(withOnlyOutput(workflow, outbox, OUTPUTS.message), outbox);
	return nodesAfter(workflow, outbox).flatMap(({ name, parameters, disabled }) => {
		if (disabled) return [];
		const references = referencesIn(parameters as Json);
		const nodes = references.flatMap(({ node }) => (node && idle.includes(node) ? node : []));
		const ofInput = fieldsAt(name);
		const fields = references.flatMap(({ node, field }) => {
			const given = node === undefined ? ofInput : node === outbox && ofMessage;
			return field && given && !given.includes(field) ? field : [];
		});
		const faults = [
			nodes.length > 0 &&
				`"${name}" refers to ${quoted(nodes, '"')}, which will have no data once this is published.`,
			fields.length > 0 &&
				`"${name}" uses ${quoted(fields, "'")}, which the Outbox does not give, and so gets "undefined".`,
		].filter(Boolean);
		const getsMessage = forMessage.some((node) => node.name === name);
		const advice = `${whatToUse(getsMessage ? channel : 'items')} The Outbox's option 'To' can carry a recipient.`;
		return faults.length > 0 ? [`${faults.join(' ')} ${advice}`] : [];
	});
}
