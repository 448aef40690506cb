import type { INodeExecutionData } from 'n8n-workflow';

import type { JsonRecord } from '../json';

/** Through JSON, as an earlier node may hand on dates. Some leave a failure beside the item. */
export function jsonOf({ json, error }: INodeExecutionData): JsonRecord {
	const failure = error &&
		!json.error && { error: { message: error.message, description: error.description } };
	return JSON.parse(JSON.stringify({ ...json, ...failure })) as JsonRecord;
}
