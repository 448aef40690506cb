// Finds the one text that a chat refuses, so that it does not hold up the others.
// None of this is stored: after a restart it is found again.
import type { Piece } from './pieces';
import { FORMS, type Form } from './plainerForms';
import type { Refusal } from './refusal';

export interface Lanes {
	ordinary: Piece[];
	/** Refused as they were. Each goes alone, in a plainer form. */
	plainer: Piece[];
	/** They fail, and no plainer form would help. Each goes alone, at longer and longer pauses. */
	parked: Piece[];
}

/** For this long, an error that every text got is not blamed on a text again. */
const GENERAL_REFUSAL_MS = 60 * 60 * 1000;

const highest = (marks: Map<string, number>, { held }: Piece) =>
	held.reduce((most, { entry }) => Math.max(most, marks.get(entry.id) ?? 0), 0);

export class Suspects {
	mostPieces = Infinity;

	/** By entry: its place in FORMS. */
	private readonly forms = new Map<string, number>();

	/** By entry: when it last failed. */
	private readonly parked = new Map<string, number>();

	private loneRefusals = 0;

	private successes = 0;

	private general?: { fingerprint?: string; until: number };

	/** Two texts refused in a row may mean that all are, which the plainest form will show. */
	get isInDoubt(): boolean {
		return this.loneRefusals >= 2;
	}

	formOf(piece: Piece): Form {
		return FORMS[highest(this.forms, piece)];
	}

	sort(due: Piece[]): Lanes {
		const lanes: Lanes = { ordinary: [], plainer: [], parked: [] };
		for (const piece of due) {
			if (highest(this.parked, piece) > 0) lanes.parked.push(piece);
			else lanes[highest(this.forms, piece) > 0 ? 'plainer' : 'ordinary'].push(piece);
		}
		lanes.plainer.sort((a, b) => highest(this.forms, b) - highest(this.forms, a));
		lanes.parked.sort((a, b) => highest(this.parked, a) - highest(this.parked, b));
		return lanes;
	}

	/** Gives false if the text cannot be to blame. */
	blameText(pieces: Piece[], { fingerprint }: Refusal, now: number): boolean {
		const { general } = this;
		if (general && general.fingerprint === fingerprint && now < general.until) return false;
		if (this.halve(pieces)) return true;
		const form = highest(this.forms, pieces[0]) + 1;
		if (form === FORMS.length) {
			this.general = { fingerprint, until: now + GENERAL_REFUSAL_MS };
			this.acquit();
			return false;
		}
		for (const { entry } of pieces[0].held) this.forms.set(entry.id, form);
		this.loneRefusals++;
		return true;
	}

	/** Sets a lone piece aside, or tries half of several next. */
	park(pieces: Piece[], now: number): void {
		if (this.halve(pieces)) return;
		for (const { entry } of pieces[0].held) this.parked.set(entry.id, now);
		this.loneRefusals++;
	}

	succeeded(): void {
		this.loneRefusals = 0;
		this.general = undefined;
		// Both halves went through, so the size was not the trouble any more.
		if (++this.successes >= 2) this.mostPieces *= 2;
	}

	/** The failures were not the fault of any text. */
	acquit(): void {
		this.forms.clear();
		this.parked.clear();
		this.mostPieces = Infinity;
		this.loneRefusals = 0;
	}

	forget(entryId: string): void {
		this.forms.delete(entryId);
		this.parked.delete(entryId);
	}

	private halve({ length }: Piece[]): boolean {
		this.successes = 0;
		this.mostPieces = length > 1 ? Math.ceil(length / 2) : Infinity;
		return length > 1;
	}
}
