import { explain, Failure } from '../failure';

/** What a reader does about input that it has doubts about. */
export class Checks {
	constructor(
		/** False in version 1 of a node, which goes on sending what it always sent. */
		readonly isStrict: boolean,
		readonly warn: (message: string) => void,
	) {}

	/** Refuses as `refuse` does, or in version 1 warns and returns. */
	doubt(label: string, problem: string, got?: unknown, advice?: string): void {
		const failure = new Failure(`'${label}' ${problem}`, { got, advice });
		if (this.isStrict) throw failure;
		this.warnOf(failure);
	}

	warnOf(failure: Failure): void {
		this.warn(`${failure.message}. ${explain(failure, [])}`.trim());
	}
}
