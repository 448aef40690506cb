// Finds the one text that a chat refuses, so that it does not hold up the others.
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

const highest = (marks: Map<string, number>, { items }: Section) =>
	items.reduce((most, { stored }) => Math.max(most, marks.get(stored.id) ?? 0), 0);

export class Suspects {
	mostSections = Infinity;

	/** By item: its place in FORMS. */
	private readonly forms = new Map<string, number>();

	/** By item: when it last failed. */
	private readonly parked = new Map<string, number>();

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
		if (general && general.fingerprint === fingerprint && now < general.until) return false;
		if (this.halve(sections)) return true;
		const form = highest(this.forms, sections[0]) + 1;
		if (form === FORMS.length) {
			this.general = { fingerprint, until: now + GENERAL_REFUSAL_MS };
			this.clearBlame();
			return false;
		}
		for (const { stored } of sections[0].items) this.forms.set(stored.id, form);
		this.loneRefusals++;
		return true;
	}

	/** Sets a lone section aside, or tries half of several next. */
	park(sections: Section[], now: number): void {
		if (this.halve(sections)) return;
		for (const { stored } of sections[0].items) this.parked.set(stored.id, now);
		this.loneRefusals++;
	}

	succeeded(): void {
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

	forget(entryId: string): void {
		this.forms.delete(entryId);
		this.parked.delete(entryId);
	}

	private halve({ length }: Section[]): boolean {
		this.successes = 0;
		this.mostSections = length > 1 ? Math.ceil(length / 2) : Infinity;
		return length > 1;
	}
}
