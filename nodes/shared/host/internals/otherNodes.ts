// The other nodes of the workflow, which a node has no documented way to see, change or act for.
import type {
	IExecuteFunctions,
	INode,
	INodeParameters,
	ITriggerFunctions,
	IWorkflowBase,
	Workflow,
} from 'n8n-workflow';

import { Failure } from '../../failure';
import { reportBroken, type Context } from './broken';

interface Hidden {
	workflow?: Partial<Workflow>;
	additionalData?: { webhookBaseUrl?: string };
	constructor: new (...parts: unknown[]) => ITriggerFunctions;
}

const hiddenIn = (context: object) => context as Hidden;

/** Empty if n8n does not show it. */
export function workflowOf(context: Context): Pick<IWorkflowBase, 'nodes' | 'connections'> {
	const { nodes, connectionsBySourceNode: connections } = hiddenIn(context).workflow ?? {};
	const all = Object.values(nodes ?? {});
	if (all.length === 0 || !connections) reportBroken(context, 'workflow nodes');
	return connections ? { nodes: all, connections } : { nodes: [], connections: {} };
}

/** Changes this execution's own copy of a later node. */
export function changeLaterNode(
	context: IExecuteFunctions,
	name: string,
	change: (parameters: INodeParameters) => INodeParameters,
): void {
	const { nodes = {} } = hiddenIn(context).workflow ?? {};
	const parameters = nodes[name] && change(nodes[name].parameters);
	if (parameters) Reflect.set(nodes, name, { ...nodes[name], parameters });
	const seen = context
		.getChildNodes(context.getNode().name, { includeNodeParameters: true })
		.find((node) => node.name === name);
	if (!parameters || JSON.stringify(seen?.parameters) !== JSON.stringify(parameters))
		reportBroken(context, 'node parameters');
}

/** A node gets only its own credentials, so this makes a context as n8n would for a webhook trigger. */
export function contextOfTrigger(
	context: ITriggerFunctions,
	trigger: INode,
): { context: ITriggerFunctions; webhookBaseUrl: string } {
	try {
		const { workflow, additionalData, constructor } = hiddenIn(context);
		const modes = [context.getMode(), context.getActivationMode()];
		const made = new constructor(workflow, trigger, additionalData, ...modes);
		const webhookBaseUrl = additionalData?.webhookBaseUrl;
		if (workflow && webhookBaseUrl && made.getNode().type === trigger.type)
			return { context: made, webhookBaseUrl };
	} catch {
		// Reported below.
	}
	reportBroken(context, 'borrowed credential');
	throw new Failure('This n8n does not let the Outbox ask');
}
