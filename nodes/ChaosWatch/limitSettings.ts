// Reads the limits of the form, and refuses those that are in the wrong order.
import type { IExecuteFunctions } from 'n8n-workflow';

import { mostSevere, SEVERITIES } from '../shared/alerts/severity';
import { listOf } from '../shared/alerts/wording';
import { signOf } from '../shared/digits';
import { parametersOf } from '../shared/host/parametersOf';
import { addHint } from '../shared/host/releases';
import { figureOf, type Figure } from '../shared/input/figure';
import { warnOfRoundPoint } from '../shared/input/listNumbers';
import { Collection, type Parameters } from '../shared/input/parameters';
import { asOneOf, asText, refuse, type Reader } from '../shared/input/values';
import { at, type Json } from '../shared/json';
import * as fields from './fields';
import { clearAt, isBeyond, isMoreSevere } from './rules/limit/levels';
import type { Level } from './rules/memory';
import type { Distance, LimitRules } from './rules/rules';

type Condition = LimitRules['condition'];

const asFigure: Reader<Figure> = (value, label) => {
	const text = asText(value, label);
	const figure = figureOf(typeof value === 'number' ? value : text);
	if (!figure || figure.isBound || !Number.isFinite(figure.value)) {
		refuse(label, 'is not a clear number', text, 'Write only the number, as in 1.3.');
	}
	return figure;
};

export const asDistance: Reader<Distance> = (value, label) => {
	const { value: size, unit } = asFigure(value, label);
	return size >= 0
		? { size, isPercent: unit === '%' }
		: refuse(label, 'must not be negative', size);
};

const asSeverity = asOneOf(SEVERITIES);

const furtherLimitsIn = (parameters: Parameters): Parameters[] =>
	listOf(
		at(
			parameters.read(fields.levels, (value) => value as Json),
			'level',
		),
	).map((each) => new Collection(each));

const furtherSeverityIn = (form: Parameters, index: number) =>
	form.maybe(fields.furtherSeverity, (value) =>
		asSeverity(value, `Further Limit ${index + 1}: Severity`),
	) ?? 'critical';

/** @param row where an expression gives each row its own */
function levelsIn(context: IExecuteFunctions, condition: Condition, row?: number): Level[] {
	const parameters = parametersOf(context, row ?? 0);
	const ofRow = row === undefined ? '' : `, row ${row + 1}`;
	function limitIn(form: Parameters, field: typeof fields.limit, label = field.displayName) {
		const { value: limit, unit } = form.read(field, (value) => {
			// Once is enough, however many rows there are.
			if (!row && typeof value === 'string')
				warnOfRoundPoint([{ label, value }], (words) => addHint(context, words, 'warning'));
			return asFigure(value, label + ofRow);
		});
		return { limit, unit: signOf(unit) };
	}
	const severity = parameters.read(fields.severity, asSeverity);
	const levels: Level[] =
		condition === 'outside'
			? [
					{ side: 'below', severity, ...limitIn(parameters, fields.lowerLimit) },
					{ side: 'above', severity, ...limitIn(parameters, fields.upperLimit) },
				]
			: [{ side: condition, severity, ...limitIn(parameters, fields.limit) }];
	const [lower, upper = lower] = levels;
	if (upper !== lower && upper.limit <= lower.limit)
		refuse(`Upper Limit${ofRow}`, `must be above the Lower Limit, ${lower.limit}`, upper.limit);

	for (const [index, form] of furtherLimitsIn(parameters).entries()) {
		const label = `Further Limit ${index + 1}`;
		const typed = limitIn(form, fields.furtherLimit, label);
		const { side } = typed.limit > (lower.limit + upper.limit) / 2 ? upper : lower;
		const level: Level = {
			...typed,
			side,
			severity: furtherSeverityIn(form, index),
			isFurther: true,
		};
		const before = levels.findLast((each) => each.side === side) ?? lower;
		const advice = 'List the limits from the mildest to the worst.';
		if (!isBeyond(level, before))
			refuse(
				label + ofRow,
				`must be ${side} ${before.limit}, the limit before it`,
				level.limit,
				advice,
			);
		if (isMoreSevere(before, level))
			refuse(
				label,
				`has a milder severity than ${before.limit}, the limit before it`,
				level.severity,
				advice,
			);
		levels.push(level);
	}
	return levels;
}

type OwnRules = 'operation' | 'condition' | 'levelsAt' | 'fixedLevels' | 'margin' | 'severity';

export function limitRulesOf(context: IExecuteFunctions): Pick<LimitRules, OwnRules> {
	const parameters = parametersOf(context, 0);
	const condition = parameters.read(fields.condition, asOneOf(['below', 'above', 'outside']));
	const { limit, upperLimit, levels } = context.getNode().parameters;
	// Asking n8n for every row is slow.
	const hasExpression = JSON.stringify([limit, upperLimit, levels]).includes('"=');
	const fixedLevels = hasExpression ? undefined : levelsIn(context, condition);
	const margin = parameters.maybe(fields.margin, asDistance);
	const [lower, upper] = (condition === 'outside' && fixedLevels) || [];
	if (lower && (clearAt(lower, margin) > upper.limit || clearAt(upper, margin) < lower.limit))
		refuse(fields.margin.displayName, 'is wider than the range, so no warning would end');
	const ofItems: Level[][] = [];
	const severities = [
		parameters.read(fields.severity, asSeverity),
		...furtherLimitsIn(parameters).map(furtherSeverityIn),
	];
	return {
		operation: 'limit',
		condition,
		fixedLevels,
		levelsAt: (index) => fixedLevels ?? (ofItems[index] ??= levelsIn(context, condition, index)),
		margin,
		severity: mostSevere(severities) ?? severities[0],
	};
}
