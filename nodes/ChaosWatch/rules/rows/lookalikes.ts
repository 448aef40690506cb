// The columns in a key are our guess, so a row may have a remembered one's key and be another row.
import { hasWordOf } from '../../../shared/input/columnMeanings';
import { isBlank } from '../../../shared/input/values';
import { only, type JsonRecord } from '../../../shared/json';
import type { Known } from '../memory';
import { cellIn, roleOf } from './columns';
import { comparable, namesAThing } from './naming';
import { ENTRY } from './nestedRows';
import type { Row } from './reading';
import { identityReader } from './rematch';

/** An ID that is not in the key may be new in every reply, and a wallet's name is the user's to change. */
const mayName = (header: string) =>
	header !== ENTRY &&
	header !== 'walletName' &&
	!hasWordOf('id', header) &&
	!hasWordOf('judgement', header);

/** The remembered row's columns that say something else today. */
export function differingNames({ names }: Known, row: Row): string[] {
	const differing = Object.keys(names).filter((header) => {
		const [before, today] = [names[header], cellIn(row.source, header)];
		if (before === today || (today === undefined && header !== 'isDebt')) return false;
		const isChain = roleOf(header) === 'chain';
		return (
			mayName(header) && comparable(before, isChain, true) !== comparable(today, isChain, true)
		);
	});
	if (differing.length === 0) return [];
	const [before, today] = [names, row.names].map(identityReader());
	return before !== '' && before === today ? [] : differing;
}

/** The names that the remembered row had, and that today's has no column for. */
export const lostNames = ({ names }: Known, { source }: Row): JsonRecord =>
	only(
		names,
		(header) =>
			cellIn(source, header) === undefined && !isBlank(names[header]) && namesAThing(header),
	);

/** Today's rows, with a key of its own for each that differs from the open warning under its key. */
export function apartFromLookalikes(
	rows: Map<string, Row>,
	known: Map<string, Known>,
): Map<string, Row> {
	const ownKeys = new Map<string, string>();
	for (const [key, open] of known) {
		const row = open.crossed && rows.get(open.lookalikeOf ?? key);
		if (!row) continue;
		const differing = differingNames(open, row);
		if (open.lookalikeOf !== undefined && differing.length === 0)
			ownKeys.set(open.lookalikeOf, key);
		else if (open.lookalikeOf === undefined && differing.length > 0 && !ownKeys.has(key)) {
			const names = differing.map((header) => comparable(cellIn(row.source, header), false, true));
			ownKeys.set(key, [key, ...names].join('\n'));
		}
	}
	if (ownKeys.size === 0) return rows;
	return new Map(
		[...rows].map(([key, row]) => {
			const ownKey = ownKeys.get(key);
			return ownKey === undefined ? [key, row] : [ownKey, { ...row, lookalikeOf: key }];
		}),
	);
}
