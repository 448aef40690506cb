import { NodeApiError, NodeOperationError, type IDataObject, type INode } from 'n8n-workflow';

import { asFailure, explain, Failure, redact } from '../failure';

/** Message and advice together, for the places where n8n shows only a message. */
export function inOneLine(error: unknown, secrets: readonly string[]): string {
	const failure = asFailure(error);
	const message = redact(failure.message, secrets).replace(/\.$/, '');
	return `${message}. ${explain(failure, secrets)}`.trim();
}

export function toOneLineError(node: INode, error: unknown, secrets: readonly string[]): Error {
	const message = inOneLine(error, secrets);
	// Set again: the constructor swaps any message that names a system error for stock text.
	return Object.assign(new NodeOperationError(node, message), { message });
}

export function toNodeError(
	node: INode,
	error: unknown,
	secrets: readonly string[],
	itemIndex: number,
): unknown {
	// n8n's own errors, such as a broken expression, already point at their cause.
	if (!(error instanceof Failure)) return error;
	const { message, parts } = error;
	const options = { description: explain(error, secrets), itemIndex };
	return parts.status === undefined
		? new NodeOperationError(node, message, options)
		: new NodeApiError(node, {}, { ...options, message, httpCode: String(parts.status) });
}

/** n8n sends an item to the error output only when it has no keys but these. */
export function errorItem(error: unknown, secrets: readonly string[]): IDataObject {
	const failure = asFailure(error);
	const details: IDataObject = { description: explain(failure, secrets) };
	if (failure.parts.status) details.httpCode = failure.parts.status;
	for (const [key, value] of Object.entries({ ...failure.parts.named, ...failure.details })) {
		details[key] = typeof value === 'string' ? redact(value, secrets) : value;
	}
	return { error: redact(failure.message, secrets), details };
}
