import type { IExecuteFunctions } from 'n8n-workflow';

import { Transcript } from '../shared/chat/transcript';
import { asFailure, Failure } from '../shared/failure';
import type { Item } from '../shared/host/itemLoop';
import { runsAsTool } from '../shared/host/releases';
import type { Parameters } from '../shared/input/parameters';
import { asBoolean, asList, asOneOf } from '../shared/input/values';
import type { JsonRecord } from '../shared/json';
import * as fields from './fields';
import { blockInMarkdown, questionInMarkdown } from './forwarded';
import { NdjsonReader } from './ndjson';
import * as outputs from './outputs';
import { readBody, readTimeLimits, withExtraFields } from './request';

type Shape = (transcript: Transcript, sessionId: string) => JsonRecord | JsonRecord[];
type Forward = (text: string) => unknown;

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

async function listen(chunks: AsyncIterable<Buffer>, transcript: Transcript, forward?: Forward) {
	const reader = new NdjsonReader();
	let hasText = false;
	async function take(events: Iterable<JsonRecord>) {
		for (const event of events) {
			const { length } = transcript.blocks;
			const { inputRequest } = transcript;
			const text = transcript.add(event);
			if (!forward) continue;
			hasText ||= text !== '';
			if (text) await forward(text);
			const added = transcript.blocks.slice(length).map(blockInMarkdown);
			if (added.length === 0 && transcript.inputRequest !== inputRequest)
				added.push(questionInMarkdown(transcript.inputRequest));
			// Markdown ends a table or a list only at an empty line.
			for (const markdown of added.filter(Boolean)) await forward(`\n\n${markdown}\n\n`);
		}
	}
	for await (const chunk of chunks) await take(reader.push(chunk));
	await take(reader.end());
	// Progress notes turn out to be the answer only once nothing else has come.
	if (forward && !hasText && transcript.text) await forward(transcript.text);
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
	const forward: Forward = (text) => context.sendChunk('item', index, text);

	const transcript = new Transcript();
	try {
		const chunks = await client.stream('chat.stream', { body: sent }, limits);
		if (isStreaming) await context.sendChunk('begin', index);
		await listen(chunks, transcript, isStreaming ? forward : undefined);
		checkComplete(transcript, acceptUnfinished);
	} catch (error) {
		const failure = asFailure(error);
		failure.details = { sessionId: body.session_id, partialText: transcript.text };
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
