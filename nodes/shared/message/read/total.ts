// The sum of the holdings in a message, and what it lacks.
import { counted, joined } from '../../alerts/wording';
import { inDollars } from '../../digits';
import { columnsOf } from '../../tables/columns';
import { isHeld, rowsOfTable } from '../../tables/holdingRows';
import { saysLeftOut } from '../../tables/leftOut';
import { Owners, walletsWrittenIn } from '../../tables/owners';
import { withoutRepeats } from '../../tables/repeats';
import { textOfCell, type AnswerTable } from '../../tables/table';
import { bold, paragraph, pinned, plain, type Paragraph } from '../content';

export interface Worth {
	valueUsd: number | null;
	isDebt: boolean;
	isRounded: boolean;
}

export interface Total {
	paragraph: Paragraph;
	/** For a subject. */
	inShort: string;
}

/**
 * None for a lone holding, or where no value is known.
 * @param lacksRows whether a wallet or a row was not read
 */
export function totalOf(worths: Worth[], lacksRows: boolean): Total | undefined {
	const unknown = worths.filter(({ valueUsd }) => valueUsd === null);
	if (worths.length < 2 || unknown.length === worths.length) return undefined;
	const sumOf = (areDebts: boolean) =>
		worths
			.filter(({ isDebt }) => isDebt === areDebts)
			.reduce((sum, { valueUsd }) => sum + Math.abs(valueUsd ?? 0), 0);
	const [held, owed] = [sumOf(false), sumOf(true)];
	const about = worths.some(({ isRounded }) => isRounded) && 'about';
	// Whole cents, or equal sums could leave a trace of a debt.
	const amount = joined(' ', about, inDollars(Math.round((held - owed) * 100) / 100));
	const debts = unknown.filter(({ isDebt }) => isDebt).length;
	const withoutValue = joined(
		' and ',
		unknown.length > debts && counted(unknown.length - debts, 'holding'),
		debts > 0 && counted(debts, 'debt'),
	);
	const lacks = joined(
		', and ',
		lacksRows && 'what was not read',
		withoutValue && `${withoutValue} with no value in dollars`,
	);
	const lines = [
		[bold(`Total: ${amount}`)],
		...(owed > 0 ? [[plain(`${inDollars(held)} held, less ${inDollars(owed)} of debt`)]] : []),
		...(lacks ? [[plain(`⚠️ Incomplete: it leaves out ${lacks}.`)]] : []),
	];
	return {
		paragraph: pinned(paragraph(...lines)),
		inShort: joined(' ', 'total', amount, lacks && '(incomplete)'),
	};
}

/** None unless the tables plainly list holdings, and each only once. */
export function totalOfTables(tables: AnswerTable[], notices: string[]): Total | undefined {
	const texts = tables.flatMap((table) => [
		...table.titles,
		...columnsOf(table).wallets.flatMap((place) => table.rows.map((row) => textOfCell(row[place]))),
	]);
	const owners = new Owners(walletsWrittenIn(texts));
	const ofTables = tables.map((table) => rowsOfTable(table, owners));
	const rows = ofTables.flat();
	const held = rows.filter(isHeld);
	const areHoldings = held.some(({ says, namesWallet }) => namesWallet || says.quantity.value);
	if (!areHoldings || withoutRepeats(ofTables).length < rows.length) return undefined;
	return totalOf(
		held.map(({ says: { value, isDebt } }) => ({ ...value, valueUsd: value.value, isDebt })),
		notices.some(saysLeftOut) || rows.some((row) => !isHeld(row) && row.says !== 'empty'),
	);
}
