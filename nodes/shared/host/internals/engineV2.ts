// A workflow opts in to n8n's v2 engine with `engineType` in its settings. That engine hands a
// trigger's items straight to the next node, without calling the trigger's `execute`.
import type { IExecuteFunctions } from 'n8n-workflow';

import { isReleaseFrom } from '../releases';
import { reportBroken, type Context } from './broken';

export type SettingsContext = Context & Partial<Pick<IExecuteFunctions, 'getWorkflowSettings'>>;

/** n8n 1 ignores the setting. */
export const optsIntoEngineV2 = (context: SettingsContext): boolean =>
	context.getWorkflowSettings?.().engineType === 'v2' && isReleaseFrom('2');

/** For a trigger. Warns if so. */
export function noticeEngineV2(context: SettingsContext): boolean {
	const isV2 = optsIntoEngineV2(context);
	if (isV2) reportBroken(context, 'v2 engine');
	return isV2;
}

/** Within an execution, that engine gives a node neither the workflow's settings nor its name. */
export const runsOnEngineV2 = (context: SettingsContext): boolean =>
	optsIntoEngineV2(context) || context.getWorkflow().name === undefined;

/** True also if a file names the modules, which a node cannot see. */
export function isEngineV2Enabled(): boolean {
	const { N8N_ENABLED_MODULES: modules = '', N8N_ENABLED_MODULES_FILE: file } = process.env;
	return modules.includes('engine-v2') || file !== undefined;
}
