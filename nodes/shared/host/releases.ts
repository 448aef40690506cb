// All that differs between the releases of n8n that are supported: 1.123 and every 2.x.
// Its `sleep` ignores a signal before 2.34, so a lint rule keeps the code on Node's own.
import type { IExecuteFunctions, NodeExecutionHint } from 'n8n-workflow';

type Context = Partial<IExecuteFunctions> & Pick<IExecuteFunctions, 'getNode'>;

/** A newer agent runs a tool like any node, so only the type's name gives it away. */
export const runsAsTool = (context: Context): boolean => context.getNode().type.endsWith('Tool');

/** An older agent calls its tools itself, in a context that has no hints. In 1.123 and 2.0 only that tells. */
export const isCalledByAgent = (context: Context): boolean =>
	context.isToolExecution?.() ?? (runsAsTool(context) && context.addExecutionHints === undefined);

export function addHint(context: Context, message: string, type: NodeExecutionHint['type']): void {
	context.addExecutionHints?.({ message, type, location: 'outputPane' });
}
