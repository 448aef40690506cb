// Reads the words and numbers of one row into an alert.
import { nameKey } from '../../../shared/input/grid';
import { narrowed } from '../../../shared/input/tidy';
import { isBlank, refuse } from '../../../shared/input/values';
import type { JsonRecord } from '../../../shared/json';
import { ALERT_TYPES, checked, joined, readField, type AlertType } from '../alertTypes';
import { conditionOf } from '../values/conditions';
import { directionOfSign, PERCENT } from '../values/numbers';
import type { Reading } from '../values/reading';
import type { Draft } from './draft';
import { splitAtNumber } from './lines';

const WHICH_WAY =
	'Write above or below with a price, and up or down with a percentage such as 10%.';

/** Takes apart a cell such as "below 3,000", and knows a percentage in the column of prices. */
export function sortedOut(draft: Draft): Draft {
	const cells = { ...draft.cells };
	const filled = [cells.condition, cells.target_price].filter((cell) => !isBlank(cell));
	if (filled.length === 1 && typeof filled[0] === 'string') {
		const { condition, number } = splitAtNumber(narrowed(filled[0].slice(0, 300)));
		if (number && conditionOf(condition)) Object.assign(cells, { condition, target_price: number });
	}
	const { target_price: price, ...others } = cells;
	const isChange = PERCENT.test(narrowed(String(price))) && isBlank(cells.change_percent);
	return { ...draft, cells: isChange ? { ...others, change_percent: price } : cells };
}

function typeOfDraft({ label, cells }: Draft): AlertType {
	const named = ALERT_TYPES.filter(
		({ name, value, kind }) =>
			isBlank(cells.type) ||
			[name, value, kind, name.split(' ')[0]].map(nameKey).includes(nameKey(cells.type)),
	);
	if (named.length === 0) {
		const advice = `Use one of: ${ALERT_TYPES.map(({ name }) => name).join(', ')}. If this column means something else, write "none" in the option 'Alert Type Column'.`;
		refuse(`${label}: Alert Type`, 'is not one of the choices', cells.type, advice);
	}
	const filled = named.filter(({ numberKey }) => !isBlank(cells[numberKey]));
	if (filled.length > 1) {
		const advice = `It could be a ${filled.map(({ name }) => name).join(' or a ')}. Keep one number, or add an Alert Type column.`;
		refuse(label, 'has numbers for several types of alert', undefined, advice);
	}
	return (
		filled.at(0) ??
		(named.length === 1
			? named[0]
			: refuse(label, 'has no price or other number', undefined, 'Fill it in, or remove the row.'))
	);
}

function readCondition({ label, cells }: Draft, isPercent: boolean): string {
	const signed = isPercent ? directionOfSign(cells.change_percent) : undefined;
	const condition = isBlank(cells.condition) ? signed : conditionOf(cells.condition);
	if (!condition)
		refuse(
			label,
			'does not say which way the price must go',
			cells.condition || undefined,
			WHICH_WAY,
		);
	if (['up', 'down'].includes(condition) !== isPercent) {
		const problem = `has "${condition}" with ${isPercent ? 'a percentage' : 'a number that has no %'}`;
		refuse(label, problem, undefined, WHICH_WAY);
	}
	return condition;
}

export function alertOfDraft(draft: Draft, reading: Reading): JsonRecord {
	const { kind, fields } = typeOfDraft(draft);
	const valueOf = (key: string, label: string) => {
		const cell = draft.cells[key === 'symbol' ? 'asset' : key];
		if (key === 'condition' || key === 'direction')
			return readCondition(draft, key === 'direction');
		if (isBlank(cell)) refuse(label, 'is empty', undefined, 'Fill it in, or remove the row.');
		return cell;
	};
	const parts = fields.map((field) => {
		const label = `${draft.label}: ${field.form.displayName}`;
		const value = valueOf(field.key, label);
		// A wallet's chain is read with its address, as in "arbitrum:0x…".
		const { chain } = draft.cells;
		const takesChain = field.key === 'wallet' && !isBlank(chain) && !/[:/]/.test(String(value));
		return readField(field, takesChain ? `${chain}:${value}` : value, label, reading);
	});
	return checked({ alert_type: kind, ...joined(parts, draft.label) }, draft.label, reading);
}
