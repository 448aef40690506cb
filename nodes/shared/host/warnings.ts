import type { IExecuteFunctions } from 'n8n-workflow';

import { addHint } from './releases';

export function logWarning(
	context: Pick<IExecuteFunctions, 'getWorkflow' | 'getNode' | 'logger'>,
	message: string,
): void {
	const { id } = context.getWorkflow();
	context.logger.warn(`"${context.getNode().name}" in workflow ${id}: ${message}`, {
		workflowId: id,
	});
}

/** For executions that nobody is watching. */
export function warnAndLog(context: IExecuteFunctions, message: string): void {
	logWarning(context, message);
	addHint(context, message, 'warning');
}

export const sayItIsASample = (context: IExecuteFunctions, reason: string): void =>
	addHint(context, `This is a made-up sample, because ${reason}.`, 'info');
