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

	/** For a value that is sent. A garbled label beside it does no harm. */
	doubtIfGarbled(text: string, label: string): void {
		if (!text.includes('\uFFFD')) return;
		const advice = "Save the file as CSV UTF-8, or set 'Encoding' in Extract From File.";
		this.doubt(label, 'was read in the wrong encoding', undefined, advice);
	}

	warnOf(failure: Failure): void {
		this.warn(`${failure.message}. ${explain(failure, [])}`.trim());
	}
}
