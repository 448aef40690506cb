// The failed execution that holds what the Outbox gave up on.
import { NodeOperationError, type IExecuteFunctions } from 'n8n-workflow';

import { savesFailedExecutions } from '../shared/host/savedExecutions';
import { withoutSecrets, type JsonRecord } from '../shared/json';
import type { GivenUp } from './drain/host';
import { countInWords, countOf } from './rules/item';
import { bare } from './rules/plainerForms';
import { causeInWords } from './rules/refusal';
import { nodeForErrors, timeZoneOf } from './settings';
import { reportAtEnd } from './verdict/report';

const NAMED_IN_ERROR = 20;

/** Error workflows tell giving up from a failed try by these first words. */
const headingOf = ({ wholeItems }: GivenUp) =>
	`Chaos Outbox gave up on ${countInWords(countOf(wholeItems.map(({ item }) => item)))}`;

const itemsOf = ({ wholeItems }: GivenUp): JsonRecord[] =>
	withoutSecrets(wholeItems.flatMap(({ body }) => (body.part ? [body.part.written] : body.items)));

/** Shaped as a message, since n8n hands it on if the Outbox's own On Error is set to continue. */
export function noticeOf(givenUp: GivenUp): JsonRecord {
	const text = bare(`⚠️ ${headingOf(givenUp)}.`);
	const message = { text, subject: text, html: text, part: 1, parts: 1 };
	return { ...message, to: givenUp.to, alertIds: [], alerts: itemsOf(givenUp) };
}

export function failWith(context: IExecuteFunctions, givenUp: GivenUp): never {
	const { wholeItems, outage, to } = givenUp;
	const isSaved = savesFailedExecutions(context);
	reportAtEnd(context, () => ({ timeZone: timeZoneOf(context), savesFailedExecutions: isSaved }));
	const headlines = wholeItems.flatMap(({ item }) => item.alert?.headline ?? []);
	const description = [
		`The last try failed because ${causeInWords(outage)}.`,
		isSaved
			? "They are this node's input. Mend the cause and press Retry to queue them again."
			: 'n8n does not save failed executions here, so the Outbox still has them. Mend the cause, and it sends them.',
		...headlines.slice(0, NAMED_IN_ERROR).map((headline) => `• ${headline}`),
		...(headlines.length > NAMED_IN_ERROR ? ['…'] : []),
	].join('\n');
	const error = new NodeOperationError(nodeForErrors(context), headingOf(givenUp), { description });
	// An error workflow gets the error, but not the execution's items.
	Object.assign(error.context, { givenUp: wholeItems.length, to, alerts: itemsOf(givenUp) });
	throw error;
}
