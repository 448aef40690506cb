import type { IExecuteFunctions } from 'n8n-workflow';

import { SEVERITIES } from '../shared/alerts/severity';
import { decimalMark } from '../shared/host/fields';
import { parametersOf } from '../shared/host/parametersOf';
import { STORE_NAMES, storeField, type StoreName } from '../shared/host/storeOf';
import { figureOf } from '../shared/input/figure';
import { asBoolean, asList, asOneOf, asText, refuse, type Reader } from '../shared/input/values';
import * as fields from './fields';
import type { Distance, Rules } from './rules/rules';

function readFigure(value: unknown, label: string) {
	const text = asText(value, label);
	const figure = figureOf(typeof value === 'number' ? value : text);
	if (!figure || figure.isBound || !Number.isFinite(figure.value)) {
		refuse(label, 'is not a clear number', text, 'Write only the number, as in 1.3.');
	}
	return figure;
}

const asLimit: Reader<number> = (value, label) => readFigure(value, label).value;

const asDistance: Reader<Distance> = (value, label) => {
	const { value: size, unit } = readFigure(value, label);
	return size >= 0
		? { size, isPercent: unit === '%' }
		: refuse(label, 'must not be negative', size);
};

/** Dragging a column whose name has a space writes it as ['Health Factor']. */
const withoutBrackets = (name: string) =>
	name.replace(/\.?\[['"](.*?)['"]\]/g, '.$1').replace(/^\./, '');

const asColumn: Reader<string> = (value, label) =>
	typeof value === 'number'
		? refuse(
				label,
				'holds a value, and not the name of a column',
				value,
				'Switch the field to Fixed, and type the name.',
			)
		: withoutBrackets(asText(value, label));

const asColumns: Reader<string[] | undefined> = (value, label) => {
	const isDragged = typeof value === 'string' && !/^\s*\[\s*"[^"]*"\s*,/.test(value);
	const names = asList(
		isDragged ? value.split(',').map((name) => withoutBrackets(name.trim())) : value,
		label,
	);
	return names.length > 0 ? names : undefined;
};

export function rulesOf(context: IExecuteFunctions): Rules {
	const parameters = parametersOf(context, 0);
	const options = parameters.within(fields.options);
	const ofRows = {
		valueColumn: parameters.read(fields.valueColumn, asColumn),
		keyColumns: options.maybe(fields.keyColumns, asColumns),
		decimalMark: options.maybe(decimalMark, asOneOf(['.', ','])),
		isPartial: options.maybe(fields.isPartial, asBoolean) ?? false,
	};
	if (parameters.read(fields.operation, asOneOf(['changes', 'limit'])) === 'changes') {
		return {
			...ofRows,
			operation: 'changes',
			minimumChange: parameters.maybe(fields.minimumChange, asDistance),
		};
	}
	const limitOfRow = (index: number) =>
		parametersOf(context, index).read(fields.limit, (value, label) =>
			asLimit(value, `${label}, row ${index + 1}`),
		);
	const isExpression = String(context.getNode().parameters[fields.limit.name]).startsWith('=');
	// Asking n8n for every row is slow.
	const fixed = isExpression ? undefined : parameters.read(fields.limit, asLimit);
	return {
		...ofRows,
		operation: 'limit',
		condition: parameters.read(fields.condition, asOneOf(['below', 'above'])),
		limitAt: (index) => fixed ?? limitOfRow(index),
		margin: parameters.maybe(fields.margin, asDistance),
		severity: parameters.read(fields.severity, asOneOf(SEVERITIES)),
	};
}

export const storeNameOf = (context: IExecuteFunctions): StoreName =>
	parametersOf(context, 0).within(fields.options).maybe(storeField, asOneOf(STORE_NAMES)) ?? 'file';
