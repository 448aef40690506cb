import { Failure } from '../failure';
import type { Json, JsonRecord } from '../json';
import { isQuestion, markdownOf, readEvent } from './events';

/** What one reply has said so far. */
export class Transcript {
	readonly events: JsonRecord[] = [];

	readonly unreadEvents: JsonRecord[] = [];

	readonly blocks: JsonRecord[] = [];

	readonly followUps: Json[] = [];

	inputRequest: Json = null;

	/** Chaos said it was working and has not yet said it is done. */
	isUnfinished = false;

	private readonly pieces: string[] = [];

	private readonly progressNotes: string[] = [];

	/** The earlier SDK's messages are progress notes, unless they are all there is. */
	get text(): string {
		const hasMore = this.blocks.length > 0 || this.unreadEvents.length > 0;
		return this.pieces.join('\n') || (hasMore ? '' : this.progressNotes.join('\n'));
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
				return this.append(meaning.text);
			case 'blocks':
				for (const block of meaning.blocks) this.blocks.push(block);
				this.inputRequest = meaning.blocks.findLast(isQuestion) ?? this.inputRequest;
				return meaning.blocks.map((block) => this.append(markdownOf(block) ?? '')).join('');
			case 'started':
			case 'finished':
				this.isUnfinished = meaning.kind === 'started';
				break;
			case 'progress':
				this.progressNotes.push(meaning.text);
				break;
			case 'followUps':
				for (const followUp of meaning.followUps) this.followUps.push(followUp);
				break;
			case 'inputRequest':
				this.inputRequest = meaning.request;
				break;
			case 'unread':
				this.unreadEvents.push(event);
		}
		return '';
	}

	private append(piece: string): string {
		if (piece === '') return '';
		// Chaos's SDK puts a line break between pieces.
		return this.pieces.push(piece) > 1 ? `\n${piece}` : piece;
	}
}
