import type { IWebhookFunctions } from 'n8n-workflow';

/** Tells one trigger's entries from the others' in what a process remembers. */
export const triggerIdOf = (context: Pick<IWebhookFunctions, 'getWorkflow' | 'getNode'>): string =>
	`${context.getWorkflow().id}/${context.getNode().id}`;
