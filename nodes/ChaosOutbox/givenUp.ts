// The failed execution that holds what the Outbox gave up on.
import { NodeOperationError, type INode } from 'n8n-workflow';

import { withoutSecrets, type JsonRecord } from '../shared/json';
import type { GivenUp } from './marker';
import { countInWords, countOf, readItem } from './rules/item';
import { bare } from './rules/plainerForms';
import { CAUSES } from './rules/refusal';

const NAMED_IN_ERROR = 20;

/** Error workflows tell giving up from a failed try by these first words. */
const headingOf = ({ entries }: GivenUp) =>
	`Chaos Outbox gave up on ${countInWords(countOf(entries.map(readItem)))}`;

const itemsOf = ({ entries }: GivenUp): JsonRecord[] =>
	withoutSecrets(entries.flatMap(({ items, part }) => (part ? [part.written] : items)));

/** Shaped as a message, since n8n hands it on if the Outbox's own On Error is set to continue. */
export function noticeOf(givenUp: GivenUp): JsonRecord {
	const text = bare(`⚠️ ${headingOf(givenUp)}.`);
	const message = { text, subject: text, html: text, part: 1, parts: 1 };
	return { ...message, to: givenUp.to, alertIds: [], alerts: itemsOf(givenUp) };
}

export function errorOf(node: INode, givenUp: GivenUp): NodeOperationError {
	const { entries, cause, to } = givenUp;
	const headlines = entries.flatMap((stored) => readItem(stored).alert?.headline ?? []);
	const description = [
		`The last try failed because ${CAUSES[cause]}.`,
		"They are this node's input. Mend the cause and press Retry to queue them again.",
		...headlines.slice(0, NAMED_IN_ERROR).map((headline) => `• ${headline}`),
		...(headlines.length > NAMED_IN_ERROR ? ['…'] : []),
	].join('\n');
	const error = new NodeOperationError(node, headingOf(givenUp), { description });
	// An error workflow gets the error, but not the execution's items.
	Object.assign(error.context, { givenUp: entries.length, to, alerts: itemsOf(givenUp) });
	return error;
}
