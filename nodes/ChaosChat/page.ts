// Sends a reply to a caller that streams. What was sent cannot be moved, so a warning can come first
// only if the rest waits for the reply's end. Tables always wait, as they would bury one.
import { tableOf } from '../shared/chat/events';
import { CUT_SHORT, noticesOf } from '../shared/chat/notices';
import type { Transcript } from '../shared/chat/transcript';
import type { JsonRecord } from '../shared/json';
import {
	arithmeticEscaper,
	blockInMarkdown,
	noticeInMarkdown,
	questionInMarkdown,
} from './forwarded';

/** Markdown ends a table or a list only at an empty line. */
const apart = (markdown: string) => markdown && `\n\n${markdown}\n\n`;

const TABLE_ROW = /^ *\|/m;

export class Page {
	private readonly held: string[] = [];

	private readonly escapeArithmetic = arithmeticEscaper();

	private hasText = false;

	constructor(
		private readonly transcript: Transcript,
		private readonly send: (markdown: string) => unknown,
		private isHolding: boolean,
	) {}

	/** Adds the event to the transcript, and shows what it brings. */
	async add(event: JsonRecord): Promise<void> {
		const { transcript } = this;
		const { inputRequest, blocks, unreadEvents } = transcript;
		const [blockCount, unreadCount] = [blocks.length, unreadEvents.length];
		const text = transcript.add(event);
		const added = blocks.slice(blockCount);
		for (const notice of noticesOf(added.concat(unreadEvents.slice(unreadCount)))) {
			await this.send(apart(noticeInMarkdown(notice)));
		}
		this.hasText ||= text !== '';
		this.isHolding ||= TABLE_ROW.test(text);
		await this.show(this.escapeArithmetic(text));
		for (const block of added) {
			this.isHolding ||= tableOf(block) !== undefined;
			await this.show(apart(blockInMarkdown(block)));
		}
		if (added.length === 0 && transcript.inputRequest !== inputRequest) {
			await this.show(apart(questionInMarkdown(transcript.inputRequest)));
		}
	}

	/** Also for a reply that broke off. */
	async sendHeld(): Promise<void> {
		for (const markdown of this.held.splice(0)) await this.send(markdown);
	}

	async finish(): Promise<void> {
		// Progress notes turn out to be the answer only once nothing else has come.
		if (!this.hasText) await this.show(this.escapeArithmetic(this.transcript.text));
		if (this.transcript.isUnfinished) await this.send(apart(noticeInMarkdown(CUT_SHORT)));
		await this.sendHeld();
	}

	private async show(markdown: string): Promise<void> {
		if (markdown === '') return;
		if (this.isHolding) this.held.push(markdown);
		else await this.send(markdown);
	}
}
