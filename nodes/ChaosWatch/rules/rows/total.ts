// Add Up: the rows as one. There is no total while anything that belongs in it is unread.
import { joined } from '../../../shared/alerts/wording';
import { negated } from '../../../shared/input/figure';
import { saysLeftOut } from '../../../shared/tables/leftOut';
import type { Memory } from '../memory';
import type { Rules } from '../rules';
import { firstOf, nameOf, walletNameOf, whyUnreadable } from '../wording';
import { cellIn } from './columns';
import { NO_SOURCE } from './input';
import { comparable } from './naming';
import type { Circumstances, Observation } from './observation';
import type { Row } from './reading';
import { addedUp, type Value } from './values';

const TOTAL = 'total';

const isTotalOfTable = ({ names }: Row) =>
	Object.values(names).some((name) => /^\**(grand |sub ?)?totals?:?\**$/i.test(String(name)));

const isDebt = ({ source }: Row) => source.cells.isDebt === true;

/** A debt in Chat's table is written as a plain amount. */
function signed(row: Row): Value {
	const { figure, others } = row;
	if (!isDebt(row) || !figure || figure.value <= 0) return row;
	return { ...row, figure: negated(figure), others: others?.map(negated) };
}

/** A wallet's coins come and go, so there it is the wallet that must not be missing. */
function addendOf(key: string, row: Row, { shown }: Observation): [id: string, name: string] {
	const wallet = comparable(cellIn(row.source, 'wallet'), false, true);
	const names = shown(row.names);
	if (wallet === '') return [key, nameOf(names)];
	const id = row.walletId ?? `${wallet}\n${comparable(cellIn(row.source, 'chain'), true, true)}`;
	return [id, walletNameOf(names)];
}

export interface Total {
	observed: Observation;
	addends: Memory['addends'];
}

/** @param ofRows made as if nothing were remembered */
export function totalOf(ofRows: Observation, rules: Rules, around: Circumstances): Total {
	const { input, memory, isPartial, asked } = around;
	const others = [...ofRows.rows].filter(([, row]) => !isTotalOfTable(row));
	// Where every row is called Total, none is the sum of the others.
	const entries = others.length > 0 ? others : [...ofRows.rows];
	const rows = entries.map(([, row]) => row);
	const addends = new Map(entries.map(([key, row]) => addendOf(key, row, ofRows)));
	const isAccountedFor = (id: string) =>
		addends.has(id) ||
		ofRows.wallets.has(id) ||
		asked?.isRemoved(id) === true ||
		(!ofRows.failure && (input.walletsNotRead !== undefined || rules.noneValues?.includesMissing));
	const missing = (memory.addends ?? []).filter(([id]) => !isAccountedFor(id));
	const units = new Set(rows.flatMap(({ figure }) => figure?.unit ?? []));
	const unread = [
		...(isPartial ? ['The rows came a few at a time'] : []),
		...[...ofRows.walletsNotRead.values()].map((wallet) => `${wallet}: not read`),
		...(ofRows.walletsNotRead.size > 0 ? [] : input.notices.filter(saysLeftOut)),
		...missing.map(([, name]) => joined(': ', name, 'missing')),
		...rows
			.filter(({ figure, isNone }) => !isNone && !Number.isFinite(figure?.value))
			.map((row) => joined(': ', nameOf(ofRows.shown(row.names)), whyUnreadable(row))),
		...(units.size > 1
			? [`The values are in different units: ${[...units].slice(0, 5).join(', ')}`]
			: []),
	];
	const failure =
		ofRows.failure ?? (unread.length > 0 ? firstOf(unread, String).join('\n') : undefined);
	const total: Row = {
		...addedUp(rows.every(isDebt) ? rows : rows.map(signed)),
		names: {},
		source: NO_SOURCE,
		isTotal: true,
	};
	// A list that the user has edited has another total, which is no change.
	const startsAfresh = rules.operation === 'changes' && asked?.wasListEdited === true;
	return {
		addends: [...addends, ...missing],
		observed: {
			...ofRows,
			failure,
			rows: new Map(failure ? [] : [[TOTAL, total]]),
			known: startsAfresh ? new Map() : memory.rows,
			afresh: new Set(),
			walletsNotRead: new Map(),
			isGone: () => false,
			isAdded: () => true,
			shown: () => ({}),
		},
	};
}
