// What is said of a message that no sending node got. Its own execution ended without an error,
// so a further one fails, for the error workflow to hear of it.
import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import { Failure } from '../shared/failure';
import { warnAndLog } from '../shared/host/warnings';
import { filterIsMeant } from './fields';
import type { Refusal } from './rules/refusal';

export const countsAsSentInWords = ({ detail }: Refusal): string =>
	`A message counted as sent although no node tried to send it: ${detail}. To keep such messages, replace this Outbox with a new one.`;

export function sayNotTried(context: IExecuteFunctions, { detail }: Refusal): INodeExecutionData[] {
	if (context.getMode() === 'retry') return [];
	const heading = `Chaos Outbox kept a message that no node tried to send: ${detail}`;
	const advice = `The Outbox tries again by itself. To drop such messages, turn on its option '${filterIsMeant.displayName}'.`;
	if (!context.continueOnFail()) throw new Failure(heading, { advice });
	// n8n would hand the error on to the sending node, as if it were the message.
	warnAndLog(context, `${heading}. ${advice}`);
	return [];
}
