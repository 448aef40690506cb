// The values that the user says mean "nothing to watch".
import { figureOf } from '../../../shared/input/figure';
import { tidy } from '../../../shared/input/tidy';
import { isRecordOrList, type Json } from '../../../shared/json';

function comparable(value: Json): string {
	const figure = figureOf(value);
	if (figure && !figure.isBound) return String(figure.value);
	return tidy(String(value)).toLowerCase() || 'empty';
}

export class NoneValues {
	/** A row that has left the list has nothing to watch either. */
	readonly includesMissing: boolean;

	private readonly values: Set<string>;

	constructor(values: Json[]) {
		this.values = new Set(values.map(comparable));
		this.includesMissing = this.values.delete('missing');
	}

	includes(value: Json | undefined): boolean {
		return value !== undefined && !isRecordOrList(value) && this.values.has(comparable(value));
	}
}
