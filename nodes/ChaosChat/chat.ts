import type { IExecuteFunctions } from 'n8n-workflow';

import { noticesIn } from '../shared/chat/answer';
import { eventBatchesOf } from '../shared/chat/stream';
import { Transcript } from '../shared/chat/transcript';
import { asFailure, Failure } from '../shared/failure';
import { readTimeLimits } from '../shared/host/chatForm';
import type { Item } from '../shared/host/itemLoop';
import { runsAsTool } from '../shared/host/releases';
import type { Parameters } from '../shared/input/parameters';
import { asBoolean, asList, asOneOf } from '../shared/input/values';
import type { JsonRecord } from '../shared/json';
import * as fields from './fields';
import * as outputs from './outputs';
import { Page } from './page';
import { readBody, withExtraFields } from './request';

type Shape = (transcript: Transcript, sessionId: string) => JsonRecord | JsonRecord[];

function readShape(parameters: Parameters): Shape {
	const options = parameters.within(fields.options);
	const output = parameters.read(fields.output, asOneOf(['events', 'answer', 'rows']));
	if (output === 'answer') return outputs.toAnswer;
	if (output === 'rows') {
		const withTitle = options.maybe(fields.includeTableTitle, asBoolean) ?? false;
		return (transcript, sessionId) => outputs.toRows(transcript, sessionId, withTitle);
	}
	const types = options.read(fields.eventTypes, asList);
	return (transcript, sessionId) => outputs.toEvents(transcript, sessionId, types);
}

async function listen(chunks: AsyncIterable<Buffer>, transcript: Transcript, page?: Page) {
	for await (const events of eventBatchesOf(chunks)) {
		for (const event of events) {
			if (page) await page.add(event);
			else transcript.add(event);
		}
	}
}

function checkComplete(transcript: Transcript, acceptUnfinished: boolean): void {
	if (transcript.events.length === 0) {
		throw new Failure('Chaos sent an empty reply', { advice: 'Run it again.' });
	}
	if (transcript.isUnfinished && !acceptUnfinished) {
		throw new Failure('The reply ended before Chaos said it was done', {
			advice: `Run it again. If every reply ends this way, turn on '${fields.acceptUnfinished.displayName}' in the options.`,
		});
	}
}

export async function chat(context: IExecuteFunctions, item: Item): Promise<JsonRecord[]> {
	const { index, parameters, client, checks } = item;
	// Everything is read first, so that a bad parameter costs no request.
	const body = readBody(item);
	const options = parameters.within(fields.options);
	const sent = withExtraFields(body, options);
	const limits = readTimeLimits(options);
	const acceptUnfinished = options.maybe(fields.acceptUnfinished, asBoolean) ?? false;
	const isTool = runsAsTool(context);
	const shape = isTool ? outputs.toCompactAnswer : readShape(parameters);
	const isStreaming = !isTool && context.isStreaming();
	const holdsAll = options.maybe(fields.warningsFirst, asBoolean) ?? false;

	const transcript = new Transcript();
	const send = (markdown: string) => context.sendChunk('item', index, markdown);
	const page = isStreaming ? new Page(transcript, send, holdsAll) : undefined;
	try {
		const chunks = await client.stream('chat.stream', { body: sent }, limits);
		if (isStreaming) await context.sendChunk('begin', index);
		await listen(chunks, transcript, page);
		checkComplete(transcript, acceptUnfinished);
		await page?.finish();
	} catch (error) {
		await page?.sendHeld();
		const failure = asFailure(error);
		failure.details = { sessionId: body.session_id, partialText: transcript.text };
		const notices = noticesIn(transcript);
		if (notices.length > 0) failure.details.notices = notices.join('\n\n');
		// n8n tells the caller when a node fails, but not when it continues past a failed item.
		if (isStreaming && context.continueOnFail()) {
			await context.sendChunk('error', index, failure.message);
		}
		throw failure;
	}
	if (isStreaming) await context.sendChunk('end', index);

	const shaped = shape(transcript, body.session_id);
	const items = Array.isArray(shaped) ? shaped : [shaped];
	const warning = outputs.ownWarningIn(items[0]);
	if (warning) checks.warn(warning);
	return transcript.isUnfinished ? items.map((json) => ({ ...json, unfinished: true })) : items;
}
