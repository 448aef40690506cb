// A model often follows a table with a summary of it, or writes it as a block and as text too.
import { inDigits } from '../digits';
import type { Position } from './positions';
import { chainOf, isHeld, isPlaced, ownerOf, type Held, type TableRow } from './holdingRows';

/** Of two tables that list a holding, the one that says more about it is kept. */
function detailOf(rows: TableRow[]): number {
	const held = rows.filter(isHeld);
	const hasQuantities = held.some(({ says }) => says.quantity.value !== null);
	const hasWallets = held.some(({ namesWallet }) => namesWallet);
	const hasProtocols = held.some(({ says }) => says.protocol !== null);
	return 4 * Number(hasQuantities) + 2 * Number(hasWallets) + Number(hasProtocols);
}

const coinOf = ({ says }: Held) => `${says.symbol.toLowerCase()} ${says.isDebt}`;

const keyOf = (row: Held) => `${ownerOf(row)?.address} ${chainOf(row)} ${coinOf(row)}`;

function repeats({ quantity, value, protocol }: Position, earlier: Position[]): boolean {
	const same = earlier.find(
		(each) =>
			each.quantity.value === quantity.value && (protocol ?? each.protocol) === each.protocol,
	);
	if (same?.value.value === null && value.value !== null) same.value = value;
	if (same || earlier.length === 0 || protocol !== null) return same !== undefined;
	const sum = earlier.reduce((total, each) => total + (each.quantity.value ?? 0), 0);
	return (
		quantity.value === null || quantity.isRounded || inDigits(sum) === inDigits(quantity.value)
	);
}

export function withoutRepeats(tables: TableRow[][]): TableRow[] {
	const earlier = new Map<string, Position[]>();
	const earlierCoins = new Set<string>();
	const isRepeat = (row: Held) =>
		isPlaced(row)
			? repeats(row.says, earlier.get(keyOf(row)) ?? [])
			: earlierCoins.has(coinOf(row));
	return tables
		.toSorted((a, b) => detailOf(b) - detailOf(a))
		.flatMap((rows) => {
			const fresh = rows.filter((row) => !isHeld(row) || !isRepeat(row));
			for (const row of fresh.filter(isHeld)) {
				earlier.set(keyOf(row), [...(earlier.get(keyOf(row)) ?? []), row.says]);
				earlierCoins.add(coinOf(row));
			}
			return fresh;
		});
}
