// Reads the words and numbers of one row into an alert.
import { nameKey, type Cell } from '../../../shared/input/grid';
import { symbolIn } from '../../../shared/input/symbol';
import { asText, isBlank, refuse } from '../../../shared/input/values';
import type { JsonRecord } from '../../../shared/json';
import { ALERT_TYPES, readField, type AlertType } from '../alertTypes';
import { conditionOf } from './conditions';
import type { Draft } from './draft';
import { splitAtNumber } from './lines';
import { readLevel, type NumberStyle } from './numbers';

const DOLLARS = /^(\$|usd[ct]|dollars?)$/i;
const PERCENT = /%|percent/i;
const UNITS: Record<string, RegExp> = {
	change_percent: PERCENT,
	threshold_percent: PERCENT,
	dormant_days: /^days?$/i,
};
const WHICH_WAY =
	'Write above or below with a price, and up or down with a percentage such as 10%.';

/** Takes apart a cell such as "below 3,000", and knows a percentage in the column of prices. */
export function sortedOut(draft: Draft): Draft {
	const cells = { ...draft.cells };
	const filled = [cells.condition, cells.target_price].filter((cell) => !isBlank(cell));
	if (filled.length === 1 && typeof filled[0] === 'string') {
		const { condition, number } = splitAtNumber(filled[0].slice(0, 300));
		if (number && conditionOf(condition)) Object.assign(cells, { condition, target_price: number });
	}
	const { target_price: price, ...others } = cells;
	const isChange = PERCENT.test(String(price)) && isBlank(cells.change_percent);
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

function readAsset(cell: Cell, label: string, { checks }: NumberStyle): string {
	const asset = symbolIn(asText(cell, label)).replace(/^\$|[-/]USD[CT]?$/gi, '');
	checks.doubtIfGarbled(asset, label);
	if (!/^[\p{L}\d][\p{L}\d.+_-]*$/u.test(asset) || !/\p{L}/u.test(asset)) {
		refuse(label, 'is not one symbol', cell, 'Write one symbol per row, such as ETH.');
	}
	if (/^[A-Z][a-z]{4,20}$|^(bitcoin|ethereum|solana)$/.test(asset)) {
		checks.warn(`'${label}': "${asset}" looks like a name. Chaos needs a symbol, such as ETH.`);
	}
	return asset;
}

/** A percentage's sign says which way too. */
function readCondition({ label, cells }: Draft, isPercent: boolean): string {
	const sign = isPercent ? /^\s*[-+−–]/.exec(String(cells.change_percent))?.[0].trim() : undefined;
	const signed = sign && (sign === '+' ? 'up' : 'down');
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
	if (signed && signed !== condition) refuse(label, 'says both up and down', undefined, WHICH_WAY);
	return condition;
}

function numberOf(key: string, cell: Cell, label: string, style: NumberStyle): number {
	const number = readLevel(cell, label, UNITS[key] ?? DOLLARS, style);
	if (
		UNITS[key] === PERCENT &&
		number !== 0 &&
		Math.abs(number) < 1 &&
		!PERCENT.test(String(cell))
	) {
		const advice =
			'A spreadsheet keeps 10% as 0.1. Write it as text with its sign, such as 10% or 0.1%.';
		refuse(label, 'could be a fraction or a percentage', cell, advice);
	}
	return key === 'change_percent' ? Math.abs(number) : number;
}

export function alertOfDraft(draft: Draft, style: NumberStyle): JsonRecord {
	const { kind, fields, numberKey } = typeOfDraft(draft);
	const valueOf = (key: string, label: string) => {
		const cell = draft.cells[key === 'symbol' ? 'asset' : key];
		if (key === 'condition' || key === 'direction')
			return readCondition(draft, key === 'direction');
		if (isBlank(cell)) refuse(label, 'is empty', undefined, 'Fill it in, or remove the row.');
		if (key === 'asset' || key === 'symbol') return readAsset(cell, label, style);
		return key === numberKey ? numberOf(key, cell, label, style) : cell;
	};
	const values = fields.flatMap((field) => {
		const label = `${draft.label}: ${field.form.displayName}`;
		const value = valueOf(field.key, label);
		// A wallet's chain is read with its address, as in "arbitrum:0x…".
		const { chain } = draft.cells;
		const takesChain = field.key === 'wallet' && !isBlank(chain) && !/[:/]/.test(String(value));
		return Object.entries(
			readField(field, takesChain ? `${chain}:${value}` : value, label, style.checks),
		);
	});
	return { alert_type: kind, ...Object.fromEntries(values) };
}
