// All that differs between the releases of n8n, from 1.123 to 2.40.
// Its `sleep` ignores a signal before 2.34, so a lint rule keeps the code on Node's own.
import type { IExecuteFunctions, NodeExecutionHint } from 'n8n-workflow';

import { lazily } from '../lazy';

type Context = Partial<IExecuteFunctions> & Pick<IExecuteFunctions, 'getNode'>;

const hostLibrary = lazily<{ version: string }>('n8n-workflow/package.json');

/** A newer agent runs a tool like any node, so only the type's name gives it away. */
export const runsAsTool = (context: Context): boolean => context.getNode().type.endsWith('Tool');

/** An older agent calls its tools itself. In 1.123 and 2.0, only the kind of context tells. */
export const isCalledByAgent = (context: Context): boolean =>
	context.isToolExecution?.() ?? 'cloneWith' in context;

/** Where an older agent calls the node, there may be no hints. */
export function addHint(
	context: Context,
	text: string,
	type: NodeExecutionHint['type'],
	location: NodeExecutionHint['location'] = 'outputPane',
): void {
	// The editor shows a hint as HTML, and one may quote a token's name.
	const message = text.replace(/<(?=[a-z/!?])/gi, '&lt;').replaceAll('\n', '<br>');
	context.addExecutionHints?.({ message, type, location });
}

/**
 * When a node saves a value in a credential, 1.123 also replaces the credential's expressions with
 * their results. 2.40 does not, and the releases between are not trusted.
 */
export const keepsCredentialExpressions = (): boolean =>
	hostLibrary().version.localeCompare('2.40', 'en', { numeric: true }) >= 0;

/** The opt-in engine of 2.x gives a node neither the workflow's settings nor its name. */
export const runsOnEngineV2 = (context: Context): boolean =>
	context.getWorkflowSettings?.().engineType === 'v2' || context.getWorkflow?.().name === undefined;

export const isTestInEditor = (context: Pick<IExecuteFunctions, 'getMode'>): boolean =>
	['manual', 'evaluation'].includes(context.getMode());

/** Of the workflow that calls this one. Only n8n's internals tell, and not in 1.123. */
const modeOfCaller = (context: object): string | undefined =>
	(context as { additionalData?: { rootExecutionMode?: string } }).additionalData
		?.rootExecutionMode;

export const isCalledByTest = (context: object): boolean => modeOfCaller(context) === 'manual';

export const isCalledByRetry = (context: object): boolean => modeOfCaller(context) === 'retry';
