// What n8n's Error Trigger gives: a failed execution, or a trigger that could not look or start.
import { createHash } from 'node:crypto';

import { at, firstText, isRecord, type Json, type JsonRecord } from '../../json';
import { clipped } from '../../text';
import { happened, joined, listOf } from '../wording';
import { getterOf, has, type Facts, type Get, type PayloadReader } from './sender';

export const N8N_ERROR = 'n8n';

/** In the context of an error that ended one of an Outbox's tries. */
export const OWN_TRY = 'isTryOfChaosOutbox';

/** By n8n's message. It discards the data of an execution whose worker is gone. */
const CRASHES: Array<[RegExp, advice: string]> = [
	[
		/^(Workflow did not finish|Node crashed), possible out-of-memory/,
		'n8n stopped or ran out of memory meanwhile, so an alert in it may not have been sent. Open the execution and press Retry.',
	],
	[
		/^This execution failed to be processed too many times/,
		'Its worker stopped, so an alert in it may not have been sent. Open the execution and press Retry. If n8n no longer has its data, look for the alert at its sender.',
	],
];

const LONGEST_CAUSE = 500;

const errorIn = (get: Get): Json | undefined => get('execution.error', 'trigger.error');

const adviceOnCrash = (get: Get): string | undefined =>
	CRASHES.find(([words]) => words.test(firstText(at(errorIn(get), 'message')) ?? ''))?.[1];

/** Without markup, and without the stack trace that some nodes put in their text. */
function causeIn(text: Json | undefined): string | undefined {
	const whole = firstText(text)?.slice(0, 20 * LONGEST_CAUSE) ?? '';
	const [said] = whole.split(/\n\s*at \S|\nTraceback /);
	const words = said.replace(
		/<\/?(a|b|br|code|em|i|li|p|pre|strong|ul|details|summary)\b[^<>]*>/gi,
		' ',
	);
	return /^\s*<(!doctype|html)/i.test(said)
		? undefined
		: clipped(words.replace(/\s+/g, ' ').trim(), LONGEST_CAUSE) || undefined;
}

/** IDs, times and amounts differ between repeats of one failure. An HTTP status does not. */
function kindOfFailure(cause: string, httpCode: Json | undefined): string {
	const status = httpCode ?? /(?:\(|code |status )([45]\d\d)\b/i.exec(cause)?.[1];
	const words = cause.replace(/[\w.:-]+/g, (word) => (/\d/.test(word) ? '' : word));
	return createHash('sha256')
		.update(joined(' ', status, words))
		.digest('hex')
		.slice(0, 12);
}

/** What an Outbox gave up on, as it came to that Outbox. */
export const givenUpIn = (json: Json): JsonRecord[] =>
	at(json, 'execution', 'error', 'context', 'givenUp')
		? listOf(at(json, 'execution', 'error', 'context', 'alerts')).filter(isRecord)
		: [];

/** The Outbox makes another try by itself, also after a crash. */
export function isFailedTry(json: JsonRecord): boolean {
	const get = getterOf(json);
	if (!n8nError.recognizes?.(get)) return false;
	const startedBy = firstText(get('execution.executionContext.triggerNode.type'));
	const isOfOutbox =
		startedBy?.endsWith('.chaosOutbox') === true && get('execution.mode') === 'trigger';
	return (
		get(`execution.error.context.${OWN_TRY}`) === true ||
		(isOfOutbox && adviceOnCrash(get) !== undefined)
	);
}

function whatHappened(get: Get, workflow: string): Pick<Facts, 'about' | 'headline' | 'summary'> {
	const [error, execution] = [
		errorIn(get),
		get('execution.id') ?? get('execution.error.timestamp'),
	];
	const [message = 'No cause was given', description] = ['message', 'description'].map((field) =>
		causeIn(at(error, field)),
	);
	const node = firstText(at(error, 'node', 'name'), get('execution.lastNodeExecuted'));
	// Each of these two holds alerts of its own, so none is a repeat of another.
	if (adviceOnCrash(get)) {
		return {
			about: [get('workflow.id'), 'crash', execution ?? ''],
			headline: `An execution of ${workflow} crashed`,
			summary: adviceOnCrash(get),
		};
	}
	if (givenUpIn(get.payload).length > 0) {
		const why = causeIn(firstText(at(error, 'description'))?.split('\n•')[0]);
		return {
			about: [get('workflow.id'), 'givenUp', execution],
			headline: happened(workflow, message.replace(/^Chaos Outbox/, `"${node}"`)),
			summary: why?.replace("They are this node's input.", 'They are written out here.'),
		};
	}
	// n8n does not say which trigger it was.
	const subject = node === null && has(get, 'trigger') ? `The trigger of ${workflow}` : workflow;
	return {
		about: [
			get('workflow.id') ?? workflow,
			node ?? 'trigger',
			kindOfFailure(message, at(error, 'httpCode')),
		],
		headline: `${subject} failed${node === null ? '' : ` at "${node}"`}`,
		summary: joined('\n', message, description && !message.includes(description) && description),
	};
}

export const n8nError: PayloadReader = {
	name: N8N_ERROR,
	label: 'n8n',
	neverResolves: true,
	recognizes: (get) =>
		has(get, 'workflow.name') &&
		isRecord(errorIn(get)) &&
		has(get, get('execution') ? 'execution.mode' : 'trigger.mode'),
	facts(get) {
		const workflow = firstText(get('workflow.name'));
		return {
			...whatHappened(get, `"${workflow}"`),
			id: get('execution.id'),
			event: 'workflow.failed',
			title: workflow,
			severity: 'error',
			status: 'triggered',
			occurredAt: at(errorIn(get), 'timestamp'),
			url: get('execution.url', 'workflow.url'),
		};
	},
};
