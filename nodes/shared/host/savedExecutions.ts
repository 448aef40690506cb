import type { IExecuteFunctions } from 'n8n-workflow';

export function savesFailedExecutions(context: IExecuteFunctions): boolean {
	const { saveDataErrorExecution: chosen = 'DEFAULT' } = context.getWorkflowSettings();
	return (chosen === 'DEFAULT' ? process.env.EXECUTIONS_DATA_SAVE_ON_ERROR : chosen) !== 'none';
}
