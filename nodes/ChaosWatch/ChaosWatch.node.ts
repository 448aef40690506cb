import {
	NodeConnectionTypes,
	type IExecuteFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
} from 'n8n-workflow';

import { walletsAskedBy } from '../shared/host/askedWallets';
import { isCalledByTest } from '../shared/host/internals/callers';
import { jsonOf } from '../shared/host/itemJson';
import { isQueueMode } from '../shared/host/queueMode';
import { THEN_AN_OUTBOX } from '../shared/host/relatedNodes';
import { addHint, isTestInEditor } from '../shared/host/releases';
import { errorItem, toNodeError } from '../shared/host/reportFailure';
import { isRoutedBySeverity } from '../shared/host/severityRouting';
import { placeInStoreOf, storeCredentials, storeOf } from '../shared/host/storeOf';
import { warnAndLog } from '../shared/host/warnings';
import type { JsonRecord } from '../shared/json';
import { properties } from './fields';
import { rulesOf, storeNameOf } from './settings';
import { StoredMemory } from './storedMemory';
import { VERSIONS } from './versions';
import { watch } from './watch';

/** A copy of every row would cost more than comparing them, so only an item that failed is copied. */
const rowOf = (item: INodeExecutionData) => (item.error ? jsonOf(item) : (item.json as JsonRecord));

const chaosNodesBefore = (context: IExecuteFunctions): string[] =>
	context
		.getParentNodes(context.getNode().name, { includeNodeParameters: true })
		.filter(
			({ type, parameters }) =>
				type.endsWith('.chaosChat') ||
				(type.endsWith('.chaosPortfolio') && parameters?.resource === 'wallet'),
		)
		.map(({ name }) => name);

async function step(context: IExecuteFunctions): Promise<INodeExecutionData[]> {
	const [rules, storeName, watchId] = [
		rulesOf(context),
		storeNameOf(context),
		placeInStoreOf(context),
	];
	const isTest = isTestInEditor(context) || isCalledByTest(context);
	if (storeName === 'file' && isQueueMode()) {
		warnAndLog(
			context,
			"In queue mode, set the option 'Store' to Redis. Workers that do not share a folder each remember for themselves, and repeat news.",
		);
	}
	const sources = chaosNodesBefore(context);
	const { news, remarks } = await watch(
		context.getInputData().map(rowOf),
		rules,
		new StoredMemory(storeOf(context, storeName), watchId, context.getNode().name),
		{
			watchId,
			isTest,
			followsChaos: sources.length > 0,
			wallets: walletsAskedBy(context, sources),
			isRouted: isRoutedBySeverity(context),
			isRepeat: context.getWorkflowDataProxy(0).$runIndex > 0,
		},
	);
	if (isTest) {
		addHint(
			context,
			'This is a test, so nothing is remembered. Only runs of the published workflow are.',
			'info',
		);
	}
	if (news.length === 0) addHint(context, 'There is no news, so no message follows.', 'info');
	for (const remark of remarks) addHint(context, remark, 'info');
	return news.map(({ json, index = 0 }) => ({ json, pairedItem: { item: index } }));
}

// eslint-disable-next-line @n8n/community-nodes/node-usable-as-tool -- it reads input items, and an agent's tool gets none
export class ChaosWatch implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'Chaos Watch',
		name: 'chaosWatch',
		icon: { light: 'file:../../icons/watch.svg', dark: 'file:../../icons/watch.dark.svg' },
		group: ['transform'],
		version: VERSIONS,
		subtitle:
			'={{ $parameter["operation"] === "limit" ? $parameter["condition"] + " " + $parameter["limit"] + ($parameter["condition"] === "outside" ? " to " + $parameter["upperLimit"] : "") : "changes in " + $parameter["valueColumn"] }}',
		description:
			'For scheduled checks: report only what changed, or warn when a value crosses a limit',
		builderHint: {
			searchHint:
				'Goes after any node that gives rows on a schedule, in place of a Code node with static data. It remembers the rows, and outputs nothing while there is no news.',
			relatedNodes: [THEN_AN_OUTBOX],
		},
		defaults: { name: 'Chaos Watch' },
		inputs: [NodeConnectionTypes.Main],
		outputs: [NodeConnectionTypes.Main],
		credentials: storeCredentials,
		properties,
	};

	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		try {
			return [await step(this)];
		} catch (error) {
			// Left to n8n, Continue would hand on every input row as if it were news.
			if (this.continueOnFail()) return [[{ json: errorItem(error, []), pairedItem: { item: 0 } }]];
			throw toNodeError(this.getNode(), error, [], 0);
		}
	}
}
