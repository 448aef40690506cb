import type { INodeProperties } from 'n8n-workflow';

import type { Parameters } from '../input/parameters';
import { asBoolean } from '../input/values';
import type { JsonRecord } from '../json';

export const simplifyField: INodeProperties = {
	displayName: 'Simplify',
	name: 'simplify',
	type: 'boolean',
	default: false,
	description: 'Whether to return a simplified version of the response instead of the raw data',
};

/** Keeps only the given fields when the user asked to simplify. */
export function simplifier(
	parameters: Parameters,
	keep: string[],
): (record: JsonRecord) => JsonRecord {
	if (!parameters.read(simplifyField, asBoolean)) return (record) => record;
	return (record) => Object.fromEntries(keep.map((key) => [key, record[key] ?? null]));
}
