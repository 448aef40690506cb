import { Failure } from '../failure';
import type { Json, JsonRecord } from '../json';
import { isMarkdown, isQuestion, questionOf, tableOf, type RawTable } from './blocks';
import { readEvent } from './events';
import { wordsOfBlock, wordsOfEvent } from './words';

/** Text that was written in one flow, or a table. */
export type Section = { text: string; standsApart?: boolean } | { table: RawTable };

/** A section of text while it is written. A long reply has too many pieces to join them each time. */
interface Flow {
	/** What parts it from the text before it. */
	lead: string;
	pieces: string[];
	standsApart: boolean;
}

/** What one reply has said so far. */
export class Transcript {
	readonly events: JsonRecord[] = [];

	readonly unreadEvents: JsonRecord[] = [];

	/** The `text` events of a model that thinks aloud. */
	readonly thinkingEvents: JsonRecord[] = [];

	readonly blocks: JsonRecord[] = [];

	readonly followUps: Json[] = [];

	readonly inputRequests: Json[] = [];

	/** Chaos said it was working and has not yet said it is done. */
	isUnfinished = false;

	private readonly answer: Array<Flow | { table: RawTable }> = [];

	private lastText?: Flow;

	/** The equity model's text, and the earlier SDK's progress notes. */
	private readonly thoughts: string[] = [];

	private readonly statusNotes: string[] = [];

	private hasAnswerInBlock = false;

	/** @param thinksAloud whether `text` events are the model's thinking, as the equity model's are */
	constructor(private thinksAloud = false) {}

	/** Thoughts are the answer where nothing else is. */
	private get answersWithThoughts(): boolean {
		if (this.thinksAloud) return !this.hasAnswerInBlock;
		return this.answer.length + this.blocks.length + this.unreadEvents.length === 0;
	}

	/** The part of the text that `add` did not give, as that is known only at the end. */
	get thoughtsInText(): string {
		return this.answersWithThoughts ? this.thoughts.join('\n') : '';
	}

	get sections(): Section[] {
		const written = this.answer.map((each) =>
			'table' in each
				? each
				: { text: each.lead + each.pieces.join('\n'), standsApart: each.standsApart },
		);
		const text = this.thoughtsInText;
		return text ? [{ text: this.lastText ? `${text}\n\n` : text }, ...written] : written;
	}

	get text(): string {
		return this.sections.map((section) => ('text' in section ? section.text : '')).join('');
	}

	get thinking(): string {
		return [...this.statusNotes, ...(this.answersWithThoughts ? [] : this.thoughts)].join('\n');
	}

	get inputRequest(): Json {
		return this.inputRequests.at(-1) ?? null;
	}

	/** Takes the next event, and gives the text that it adds to the answer. */
	add(event: JsonRecord): string {
		this.events.push(event);
		const meaning = readEvent(event);
		switch (meaning.kind) {
			case 'failure':
				throw new Failure('Chaos reported a failure while answering', {
					...meaning.parts,
					advice: 'Run it again, or reword the prompt.',
				});
			case 'text':
				// Chat marks its items so, as an event does not name its model.
				if (event.isThinking === true) this.thinksAloud = true;
				if (!this.thinksAloud) return this.append(meaning.text, false);
				this.thinkingEvents.push(event);
				this.thoughts.push(meaning.text);
				break;
			case 'progress':
				this.thoughts.push(meaning.text);
				break;
			case 'blocks':
				return (
					this.append(wordsOfEvent(event, meaning.blocks)) +
					meaning.blocks.map((block) => this.addBlock(block)).join('')
				);
			case 'started':
			case 'finished':
				this.isUnfinished = meaning.kind === 'started';
				this.noteStatus(event);
				break;
			case 'status':
				this.noteStatus(event);
				break;
			case 'followUps':
				for (const followUp of meaning.followUps) this.followUps.push(followUp);
				return this.append(wordsOfEvent(event, [meaning.followUps]));
			case 'inputRequest':
				this.inputRequests.push(meaning.request);
				return this.append(wordsOfEvent(event, questionOf(meaning.request).sources));
			case 'unread':
				this.unreadEvents.push(event);
				return this.append(wordsOfEvent(event));
		}
		return '';
	}

	private noteStatus(event: JsonRecord): void {
		const note = wordsOfEvent(event);
		if (!/^\w*$/.test(note.trim())) this.statusNotes.push(note);
	}

	private addBlock(block: JsonRecord): string {
		this.blocks.push(block);
		if (isQuestion(block)) this.inputRequests.push(block);
		const table = tableOf(block);
		if (table) this.answer.push({ table });
		const { text, notShown } = wordsOfBlock(block);
		this.hasAnswerInBlock ||=
			table !== undefined || (text !== '' && !notShown && !isQuestion(block));
		return this.append(text, !isMarkdown(block));
	}

	private append(piece: string, standsApart = true): string {
		if (piece === '') return '';
		const { lastText } = this;
		// Chaos's SDK puts a line break between texts. Markdown ends a list only at an empty line.
		const flows = !standsApart && !lastText?.standsApart;
		const lead = lastText ? (flows ? '\n' : '\n\n') : '';
		if (flows && lastText && lastText === this.answer.at(-1)) lastText.pieces.push(piece);
		else this.answer.push((this.lastText = { lead, pieces: [piece], standsApart }));
		return lead + piece;
	}
}
