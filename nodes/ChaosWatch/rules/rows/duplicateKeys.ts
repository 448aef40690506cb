import { Failure } from '../../../shared/failure';
import { hideSureSecrets } from '../../../shared/secrets/hideSecrets';
import { cellIn, headersOf } from './columns';
import type { Input, InputRow } from './input';
import { keyReader, mayBeShown, type Candidates } from './naming';

interface Choice {
	columns: string[];
	candidates: Candidates;
	valueHeaders: Set<string>;
}

/**
 * For two rows with the same key. It returns only if they come from Chaos and no column would help:
 * anyone can send a wallet a second "USDC", and that must not stop the watch.
 */
export function refuseDuplicateKeys(
	pair: [InputRow, InputRow],
	choice: Choice,
	input: Input,
): void {
	const { columns, candidates, valueHeaders } = choice;
	const differs = (header: string) =>
		new Set(pair.map(keyReader([header], input.isOfModel))).size > 1;
	const ofNames = [...candidates.usual, ...candidates.spare].find(differs);
	if (ofNames === undefined && (input.walletsNotRead || input.isOfModel)) return;
	const column =
		ofNames ??
		headersOf(pair).find(
			(header) =>
				!valueHeaders.has(header) &&
				header !== 'row_number' &&
				mayBeShown(header) &&
				differs(header),
		);
	const names = Object.fromEntries(columns.map((each) => [each, cellIn(pair[0], each) ?? null]));
	const [first, second] = pair.map(({ json, index }) => json.row_number ?? index + 1);
	throw new Failure(
		`${first === second ? 'Two rows' : `Rows ${first} and ${second}`} cannot be told apart`,
		{
			got: columns.length > 0 ? hideSureSecrets(names) : undefined,
			advice:
				column === undefined
					? "They differ in no column but the value. Add a column that names each row, and write it in the option 'Naming Columns'."
					: `Add the column "${column}": set the option 'Naming Columns' to "${[...columns, column].join(', ')}".`,
		},
	);
}
