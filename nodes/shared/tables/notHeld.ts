// Keeps a list of debts, sales or transactions from being sent as holdings.
import type { Checks } from '../input/checks';
import type { Table } from '../input/table';
import { refuse } from '../input/values';
import { isDebtLabel } from './debts';
import { tradesIn } from './trades';

export function refuseWhatIsNotHeld({ label, headers, rows, grid }: Table, checks: Checks): void {
	// The rows above the first of the table, less its header.
	const titles = grid.rows
		.slice(0, Math.max(0, grid.rows.indexOf(rows[0]) - 1))
		.flatMap(({ cells }) => cells.map((cell) => String(cell ?? '')));
	const ofDebts = titles.find(isDebtLabel);
	if (ofDebts) {
		refuse(label, 'is a list of debts, not of holdings', ofDebts, 'Export your balances instead.');
	}
	const trades = tradesIn(headers, rows, titles);
	if (!trades) return;
	const problem = `is a list of ${trades.of}, not of holdings`;
	const advice = 'A sale must not count as a holding. Export your balances instead.';
	if (trades.hasOutgoing) refuse(label, problem, trades.sign, advice);
	checks.doubt(label, problem, trades.sign, advice);
}
