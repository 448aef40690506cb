// Sends a reply to a caller that streams. What was sent cannot be moved, so a warning can come first
// only if the rest waits for the reply's end. Tables always wait, as they would bury one.
import { tableOf } from '../shared/chat/blocks';
import { CUT_SHORT, NO_ANSWER, noticesOf } from '../shared/chat/notices';
import type { Transcript } from '../shared/chat/transcript';
import type { JsonRecord } from '../shared/json';
import { blockInMarkdown, noticeInMarkdown, questionInMarkdown, textEscaper } from './forwarded';

/** Markdown ends a table or a list only at an empty line. */
const apart = (markdown: string) => markdown && `\n\n${markdown}\n\n`;

const TABLE_ROW = /^ *\|/m;

export class Page {
	private readonly held: string[] = [];

	private readonly escaped = textEscaper();

	private isEmpty = true;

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
			await this.warn(notice);
		}
		this.isHolding ||= TABLE_ROW.test(text);
		await this.show(this.escaped(text));
		for (const block of added) {
			this.isHolding ||= tableOf(block) !== undefined;
			await this.show(apart(blockInMarkdown(block)));
		}
		if (added.length === 0 && transcript.inputRequest !== inputRequest) {
			await this.show(apart(questionInMarkdown(transcript.inputRequest)));
		}
	}

	/** @param notices those that only the whole reply gives */
	async finish(notices: string[] = []): Promise<void> {
		const { thoughtsInText, text, isUnfinished } = this.transcript;
		for (const notice of isUnfinished ? [CUT_SHORT, ...notices] : notices) await this.warn(notice);
		const thoughts = this.escaped(thoughtsInText);
		await this.show(text === thoughtsInText ? thoughts : apart(thoughts));
		await this.sendHeld();
		if (this.isEmpty) await this.warn(NO_ANSWER);
	}

	/**
	 * The page puts an error right after the last letter that was sent.
	 * @param cause for an error that n8n reports, as it gives only the advice
	 */
	async breakOff(cause?: string): Promise<void> {
		await this.sendHeld();
		if (cause) await this.warn(cause);
		else if (!this.isEmpty) await this.send('\n\n');
	}

	private async sendHeld(): Promise<void> {
		for (const markdown of this.held.splice(0)) await this.send(markdown);
	}

	private async warn(notice: string): Promise<void> {
		this.isEmpty = false;
		await this.send(apart(noticeInMarkdown(notice)));
	}

	private async show(markdown: string): Promise<void> {
		if (markdown === '') return;
		this.isEmpty &&= markdown.trim() === '';
		if (this.isHolding) this.held.push(markdown);
		else await this.send(markdown);
	}
}
