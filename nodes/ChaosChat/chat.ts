import type { IExecuteFunctions } from 'n8n-workflow';

import { noticesIn } from '../shared/chat/notices';
import { eventBatchesOf, MODELS } from '../shared/chat/stream';
import { Transcript } from '../shared/chat/transcript';
import { asFailure, Failure, redact } from '../shared/failure';
import { readTimeLimits } from '../shared/host/chatForm';
import type { Item } from '../shared/host/itemLoop';
import { runsAsTool } from '../shared/host/releases';
import { asBoolean, asList, asOneOf } from '../shared/input/values';
import type { JsonRecord } from '../shared/json';
import { tablesAndProseOf } from '../shared/message/read/answerTables';
import * as fields from './fields';
import * as outputs from './outputs';
import { Page } from './page';
import { readBody, withExtraFields } from './request';
import { rowsSayAll } from './versions';

type Shape = (transcript: Transcript, asked: outputs.Asked) => JsonRecord | JsonRecord[];

function readShape({ parameters, run }: Item): Shape {
	const options = parameters.within(fields.options);
	const output = parameters.read(fields.output, asOneOf(['events', 'answer', 'rows']));
	if (output === 'answer') return outputs.toAnswer;
	if (output === 'rows') {
		const usual = rowsSayAll(run.version) || undefined;
		const extras = {
			withTitle: options.maybe(fields.includeTableTitle, asBoolean) ?? usual,
			withText: options.maybe(fields.includeAnswerText, asBoolean) ?? usual,
		};
		return (transcript, asked) => outputs.toRows(transcript, asked, extras);
	}
	const types = options.read(fields.eventTypes, asList);
	return (transcript, asked) => outputs.toEvents(transcript, asked, types);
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
	const shape = isTool ? outputs.toCompactAnswer : readShape(item);
	const isStreaming = !isTool && context.isStreaming();
	const holdsAll = options.maybe(fields.warningsFirst, asBoolean) ?? false;

	const asked = { sessionId: body.session_id, wallets: body.wallets };
	const transcript = new Transcript(body.model === MODELS.equity);
	const send = (markdown: string) => context.sendChunk('item', index, markdown);
	const page = isStreaming ? new Page(transcript, send, holdsAll) : undefined;
	try {
		if (isStreaming) await context.sendChunk('begin', index);
		const chunks = await client.stream('chat.stream', { body: sent }, limits);
		await listen(chunks, transcript, page);
		checkComplete(transcript, acceptUnfinished);
		await page?.finish(outputs.leftOutOf(tablesAndProseOf(transcript), asked));
	} catch (error) {
		const failure = asFailure(error);
		const cause = redact(failure.message, client.secrets);
		await page?.breakOff(context.continueOnFail() ? undefined : cause);
		failure.details = { sessionId: body.session_id, partialText: transcript.text };
		const notices = noticesIn(transcript);
		if (notices.length > 0) failure.details.notices = notices.join('\n\n');
		// n8n tells the caller when a node fails, but not when it continues past a failed item.
		if (isStreaming && context.continueOnFail()) {
			await context.sendChunk('error', index, cause);
		}
		throw failure;
	}
	if (isStreaming) await context.sendChunk('end', index);

	const shaped = shape(transcript, asked);
	const items = Array.isArray(shaped) ? shaped : [shaped];
	const warning = outputs.ownWarningIn(items[0]);
	if (warning) checks.warn(warning);
	return transcript.isUnfinished ? items.map((json) => ({ ...json, unfinished: true })) : items;
}
