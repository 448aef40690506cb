import type { IExecuteFunctions } from 'n8n-workflow';

import { addHint } from './releases';

/** For a trigger, whose executions nobody is watching. */
export function warnAndLog(context: IExecuteFunctions, message: string): void {
	const { id } = context.getWorkflow();
	context.logger.warn(`"${context.getNode().name}" in workflow ${id}: ${message}`, {
		workflowId: id,
	});
	addHint(context, message, 'warning');
}

export const sayItIsASample = (context: IExecuteFunctions, reason: string): void =>
	addHint(context, `This is a made-up sample, because ${reason}.`, 'info');
