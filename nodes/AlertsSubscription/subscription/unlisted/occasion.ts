// Whether one run of the node can be taken for the whole, present list.
import type { IExecuteFunctions } from 'n8n-workflow';

import { isCalledByRetry } from '../../../shared/host/internals/callers';
import { runsAsTool } from '../../../shared/host/releases';

const WHOLE_LIST = 'Give it the whole list at once.';

const hasExpression = (value: unknown): boolean =>
	typeof value === 'string' && value.startsWith('=') && value.includes('{{');

/** A list that is typed into the node is the same however often the node runs. */
function dependsOnInput(context: IExecuteFunctions): boolean {
	const { parameters } = context.getNode();
	return parameters.alertSource === 'items' || Object.values(parameters).some(hasExpression);
}

export const isRepeat = (context: IExecuteFunctions): boolean =>
	dependsOnInput(context) && context.getWorkflowDataProxy(0).$runIndex > 0;

function isInLoop(context: IExecuteFunctions): boolean {
	const { name } = context.getNode();
	const later = new Set(context.getChildNodes(name).map((node) => node.name));
	return context.getParentNodes(name).some((node) => later.has(node.name));
}

/** That trigger gives only the rows that were added or changed. */
const followsSheetsTrigger = (context: IExecuteFunctions): boolean =>
	context
		.getParentNodes(context.getNode().name)
		.some(
			({ name, type }) =>
				type.endsWith('.googleSheetsTrigger') && name === context.getInputSourceData().previousNode,
		);

/** Why this run must remove nothing, in words that follow "because". */
export function reasonToKeepAll(
	context: IExecuteFunctions,
	ranInParts: boolean,
): string | undefined {
	const { parameters, executeOnce } = context.getNode();
	if (runsAsTool(context)) return 'an AI Agent may send only a part of the list.';
	if (context.getMode() === 'retry' || isCalledByRetry(context)) {
		return 'this is a retry, whose list may be out of date. Run the workflow anew.';
	}
	if (!dependsOnInput(context)) return undefined;
	if (isRepeat(context) || isInLoop(context)) {
		return `this node runs several times in one execution. ${WHOLE_LIST}`;
	}
	if (context.getMode() === 'integrated') {
		return 'another workflow called this one, perhaps once for each row. Put this node in the workflow that reads the whole list.';
	}
	if (ranInParts) {
		return `this node ran several times in its last execution. ${WHOLE_LIST} If it has that now, run it again.`;
	}
	if (executeOnce && parameters.alertSource === 'items') {
		return "'Execute Once' in this node's settings hides all rows but the first.";
	}
	return followsSheetsTrigger(context)
		? 'the Google Sheets Trigger gives only the rows that changed. Put a node that reads the whole sheet after it.'
		: undefined;
}
