// Finds the one text or item that a service refuses, so that it does not hold up the others.
// None of this is stored: after a restart it is found again.
import type { Section } from './sections';
import { FORMS, type Form } from './plainerForms';
import type { Refusal } from './refusal';

/**
 * How a section is tried.
 * - plainer: it was refused as it was, so it goes alone, in a plainer form.
 * - parked: it fails, and no plainer form would help, so it goes alone, at ever longer pauses.
 */
export type Treatment = 'ordinary' | 'plainer' | 'parked';

/** For this long, an error that every text got is not blamed on a text again. */
const GENERAL_REFUSAL_MS = 60 * 60 * 1000;

/** After so many failures in a row, the next in line gets a turn. */
const FAILURES = { mayBeOfOne: 3, probablyOfAll: 8 };

const highest = (marks: Map<string, number>, { items }: Section) =>
	items.reduce((most, { id }) => Math.max(most, marks.get(id) ?? 0), 0);

export class Blame {
	mostSections = Infinity;

	/** By item: its place in FORMS. */
	private readonly forms = new Map<string, number>();

	/** By item: when it last failed. */
	private readonly parked = new Map<string, number>();

	/** Items that were parked, and then given another turn. */
	private readonly onProbation = new Set<string>();

	private loneRefusals = 0;

	private successes = 0;

	private general?: { fingerprint?: string; until: number };

	/** Two texts refused in a row may mean that all are, which the plainest form will show. */
	get mayRefuseAllTexts(): boolean {
		return this.loneRefusals >= 2;
	}

	formOf(section: Section): Form {
		return FORMS[highest(this.forms, section)];
	}

	treatmentOf(section: Section): Treatment {
		if (highest(this.parked, section) > 0) return 'parked';
		return highest(this.forms, section) > 0 ? 'plainer' : 'ordinary';
	}

	sort(due: Section[]): Record<Treatment, Section[]> {
		const sorted: Record<Treatment, Section[]> = { ordinary: [], plainer: [], parked: [] };
		for (const section of due) sorted[this.treatmentOf(section)].push(section);
		sorted.plainer.sort((a, b) => highest(this.forms, b) - highest(this.forms, a));
		sorted.parked.sort((a, b) => highest(this.parked, a) - highest(this.parked, b));
		return sorted;
	}

	/** Gives false if the text cannot be to blame. */
	blameText(sections: Section[], { fingerprint }: Refusal, now: number): boolean {
		const { general } = this;
		const isKnown = [undefined, fingerprint].includes(general?.fingerprint);
		if (general && isKnown && now < general.until) return false;
		if (this.halve(sections)) return true;
		const form = highest(this.forms, sections[0]) + 1;
		if (form === FORMS.length) {
			// If all texts got another error before, the error's words vary, and tell nothing.
			const varies = general !== undefined && general.fingerprint !== fingerprint;
			this.general = {
				fingerprint: varies ? undefined : fingerprint,
				until: now + GENERAL_REFUSAL_MS,
			};
			this.clearBlame();
			return false;
		}
		for (const { id } of sections[0].items) this.forms.set(id, form);
		this.loneRefusals++;
		return true;
	}

	/** Infinity where the failure cannot be the section's own, or a plainer form is the remedy. */
	failuresBeforeParking({ items }: Section, refusal: Refusal, isItem: boolean): number {
		const { cause, waitMs, mayBeOfOneItem } = refusal;
		const mayBeItsOwn = cause === 'text' || cause === 'unclear' || cause === 'notTried';
		if (!isItem) return mayBeItsOwn ? FAILURES.mayBeOfOne : Infinity;
		if (waitMs !== undefined) return Infinity;
		if (mayBeItsOwn || this.onProbation.has(items[0].id)) return 1;
		return mayBeOfOneItem || cause === 'noResult' ? FAILURES.mayBeOfOne : FAILURES.probablyOfAll;
	}

	/** After an outage, so that items which failed only for it keep their order. Once for each. */
	giveParkedAnotherTurn(): void {
		for (const id of this.parked.keys()) {
			if (!this.onProbation.has(id)) this.parked.delete(id);
			this.onProbation.add(id);
		}
	}

	/** Sets a lone section aside, or tries half of several next. */
	park(sections: Section[], now: number): void {
		if (this.halve(sections)) return;
		for (const { id } of sections[0].items) this.parked.set(id, now);
		this.loneRefusals++;
	}

	sent(): void {
		this.loneRefusals = 0;
		this.general = undefined;
		// Both halves went through, so the size was not the trouble any more.
		if (++this.successes >= 2) this.mostSections *= 2;
	}

	/** The failures were not the fault of any text. */
	clearBlame(): void {
		this.forms.clear();
		this.parked.clear();
		this.mostSections = Infinity;
		this.loneRefusals = 0;
	}

	forget(itemId: string): void {
		this.forms.delete(itemId);
		this.parked.delete(itemId);
		this.onProbation.delete(itemId);
	}

	private halve({ length }: Section[]): boolean {
		this.successes = 0;
		this.mostSections = length > 1 ? Math.ceil(length / 2) : Infinity;
		return length > 1;
	}
}
