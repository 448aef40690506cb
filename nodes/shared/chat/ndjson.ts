import { isUtf8 } from 'node:buffer';

import { looksLikePage, MAX_ERROR_BYTES, webPageInstead } from '../api/badReplies';
import { Failure } from '../failure';
import { isRecord, MAX_VALUES, parseJson, type JsonRecord } from '../json';

const MAX_LINE_MEBIBYTES = 16;
export const MAX_LINE_BYTES = MAX_LINE_MEBIBYTES * 1024 * 1024;
export const MAX_EVENTS = 500_000;

const NEWLINE = 0x0a;
const ASK_FOR_LESS = 'Ask for a shorter answer.';

const tooMany = (what: string) =>
	new Failure(`Chaos sent more than ${what}`, { advice: ASK_FOR_LESS });

// Lines are decoded whole, so a character split across chunks is never seen in halves.
const utf8 = new TextDecoder('utf-8', { fatal: true });

/** Reads one JSON object per line, with the same result however the bytes are split. */
export class NdjsonReader {
	private unfinished = Buffer.alloc(0);

	private unfinishedLength = 0;

	private lineNumber = 1;

	private eventCount = 0;

	private valueCount = 0;

	/** Collects a web page sent in place of the stream, so that the error can quote it. */
	private page = '';

	*push(chunk: Buffer): Generator<JsonRecord> {
		const lastEnd = chunk.lastIndexOf(NEWLINE);
		let start = 0;
		for (let end = chunk.indexOf(NEWLINE); end !== -1; end = chunk.indexOf(NEWLINE, start)) {
			const event = this.finishLine(chunk.subarray(start, end), false);
			if (event) yield event;
			const isFirstLine = start === 0;
			start = end + 1;
			// Decoding the other whole lines together is much faster, and as good while none is at fault.
			const rest =
				isFirstLine && start < lastEnd && this.eventCount > 0 && chunk.subarray(start, lastEnd);
			if (!rest || rest.length > MAX_LINE_BYTES || !isUtf8(rest)) continue;
			for (const line of rest.toString().split('\n')) {
				const next = this.readText(line.trim(), false);
				this.lineNumber++;
				if (next) yield next;
			}
			start = lastEnd + 1;
		}
		this.keep(chunk.subarray(start));
	}

	*end(): Generator<JsonRecord> {
		const event = this.finishLine(Buffer.alloc(0), true);
		if (this.page) throw webPageInstead(this.page);
		if (event) yield event;
	}

	private checkLength(moreBytes: number): void {
		if (this.unfinishedLength + moreBytes <= MAX_LINE_BYTES) return;
		throw new Failure(
			`Line ${this.lineNumber} of Chaos's reply is over ${MAX_LINE_MEBIBYTES} MiB`,
			{
				advice: ASK_FOR_LESS,
			},
		);
	}

	private keep(bytes: Buffer): void {
		this.checkLength(bytes.length);
		const needed = this.unfinishedLength + bytes.length;
		if (needed > this.unfinished.length) {
			// Doubling keeps the time linear for one huge line.
			this.unfinished = Buffer.concat([this.unfinished], Math.min(needed * 2, MAX_LINE_BYTES));
		}
		this.unfinishedLength += bytes.copy(this.unfinished, this.unfinishedLength);
	}

	private finishLine(tail: Buffer, isLast: boolean): JsonRecord | undefined {
		this.checkLength(tail.length);
		let line = tail;
		if (this.unfinishedLength > 0) {
			this.keep(tail);
			line = this.unfinished.subarray(0, this.unfinishedLength);
			this.unfinishedLength = 0;
		}
		const event = this.readLine(line, isLast);
		this.lineNumber++;
		return event;
	}

	private readLine(bytes: Buffer, isLast: boolean): JsonRecord | undefined {
		if (this.page || (this.eventCount === 0 && looksLikePage(bytes.toString('utf8', 0, 256)))) {
			this.page += `${bytes.toString()}\n`;
			if (this.page.length > MAX_ERROR_BYTES) throw webPageInstead(this.page);
			return undefined;
		}
		let text: string;
		try {
			text = utf8.decode(bytes).trim();
		} catch {
			throw this.malformed('is not UTF-8 text', bytes.toString(), isLast);
		}
		return this.readText(text, isLast);
	}

	private readText(text: string, isLast: boolean): JsonRecord | undefined {
		if (text === '') return undefined;
		const { value, valueCount = 0, problem } = parseJson(text);
		if (!isRecord(value)) throw this.malformed(problem ?? 'is not a JSON object', text, isLast);
		if (++this.eventCount > MAX_EVENTS) throw tooMany(`${MAX_EVENTS} events`);
		this.valueCount += valueCount;
		if (this.valueCount > MAX_VALUES) throw tooMany(`${MAX_VALUES} values`);
		return value;
	}

	private malformed(problem: string, said: string, isLast: boolean): Failure {
		return new Failure(`Line ${this.lineNumber} of Chaos's reply ${problem}`, {
			said,
			advice: `${isLast ? 'The reply ends there, so it may have been cut short. ' : ''}Each line should be one JSON object. Run it again.`,
		});
	}
}
