// What Message and Outbox do with an Error Trigger's items before they read them.
import type { IExecuteFunctions } from 'n8n-workflow';

import { isFailedTry, n8nError } from '../alerts/senders/n8nError';
import { getterOf } from '../alerts/senders/sender';
import { firstText, isRecord, type JsonRecord } from '../json';
import { addHint } from './releases';

/** A trigger that fails has no execution to link to. */
export function withWorkflowLink(context: IExecuteFunctions, json: JsonRecord): JsonRecord {
	const { workflow } = json;
	if (!isRecord(workflow) || !n8nError.recognizes?.(getterOf(json))) return json;
	const [base, id] = [context.getInstanceBaseUrl().replace(/\/$/, ''), firstText(workflow.id)];
	if (id === null) return json;
	return { ...json, workflow: { ...workflow, url: `${base}/workflow/${encodeURIComponent(id)}` } };
}

export function isNews(context: IExecuteFunctions, json: JsonRecord): boolean {
	if (!('execution' in json) || !isFailedTry(json)) return true;
	addHint(
		context,
		"Left out: one of an Outbox's tries failed, and it tries again by itself.",
		'info',
	);
	return false;
}
