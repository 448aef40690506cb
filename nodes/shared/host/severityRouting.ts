import type { IExecuteFunctions } from 'n8n-workflow';

import { at, type Json } from '../json';

/** In the JSON text of a node's parameters. The payload's own field of that name does not count. */
const READS_SEVERITY = /json\??\.severity\b|json(\?\.)?\[\\?["']severity/;

/** Whether a later node chooses a way, or a recipient, by an alert's severity. */
export function isRoutedBySeverity(context: IExecuteFunctions): boolean {
	return context
		.getChildNodes(context.getNode().name, { includeNodeParameters: true })
		.some(({ type, parameters, disabled }) => {
			const routing = type.endsWith('.chaosOutbox')
				? at(parameters as Json, 'options', 'to')
				: /^n8n-nodes-base\.(if|switch|filter)$/.test(type) && parameters;
			return !disabled && READS_SEVERITY.test(JSON.stringify(routing ?? ''));
		});
}
