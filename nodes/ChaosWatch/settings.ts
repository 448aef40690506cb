import type { IExecuteFunctions } from 'n8n-workflow';

import { SEVERITIES } from '../shared/alerts/severity';
import { asFailure } from '../shared/failure';
import { decimalMark } from '../shared/host/fields';
import { parametersOf } from '../shared/host/parametersOf';
import { STORE_NAMES, storeField, type StoreName } from '../shared/host/storeOf';
import {
	asAmountOrZero,
	asBoolean,
	asList,
	asOneOf,
	asText,
	refuse,
	type Reader,
} from '../shared/input/values';
import { at, firstText, type Json } from '../shared/json';
import * as fields from './fields';
import { asDistance, limitRulesOf } from './limitSettings';
import { NoneValues } from './rules/rows/noneValues';
import type { Rules } from './rules/rules';
import { rulesOfVersion } from './versions';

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

const asNoneValues: Reader<NoneValues> = (value, label) =>
	new NoneValues(Array.isArray(value) ? (value as Json[]) : asList(value, label));

function labelReader(context: IExecuteFunctions): Rules['labelAt'] {
	const typed = firstText(
		at(context.getNode().parameters as Json, fields.options.name, fields.label.name),
	);
	if (!typed?.startsWith('=')) return () => typed?.trim();
	return (index) =>
		index === undefined
			? undefined
			: parametersOf(context, index).within(fields.options).maybe(fields.label, asText);
}

function readRules(context: IExecuteFunctions): Rules {
	const parameters = parametersOf(context, 0);
	const options = parameters.within(fields.options);
	const ofRows = {
		...rulesOfVersion(context.getNode().typeVersion),
		valueColumn: parameters.read(fields.valueColumn, asColumn),
		keyColumns: options.maybe(fields.keyColumns, asColumns),
		decimalMark: options.maybe(decimalMark, asOneOf(['.', ','])),
		isPartial: options.maybe(fields.isPartial, asBoolean) ?? false,
		addsUp: options.maybe(fields.addUp, asBoolean),
		noneValues: options.maybe(fields.noneValues, asNoneValues),
		showColumns: options.maybe(fields.showColumns, asColumns),
		labelAt: labelReader(context),
	};
	if (ofRows.addsUp && ofRows.isPartial) {
		const advice = `Remove it, or the option '${fields.isPartial.displayName}'.`;
		refuse(fields.addUp.displayName, 'needs all rows in each run', undefined, advice);
	}
	if (parameters.read(fields.operation, asOneOf(['changes', 'limit'])) === 'limit') {
		const minutes = options.maybe(fields.remindMinutes, asAmountOrZero);
		return {
			...ofRows,
			...limitRulesOf(context),
			remindMs: minutes ? minutes * 60_000 : undefined,
		};
	}
	return {
		...ofRows,
		operation: 'changes',
		minimumChange: parameters.maybe(fields.minimumChange, asDistance),
		severity: options.maybe(fields.severityOfChanges, asOneOf(SEVERITIES)),
	};
}

/** A mistake in the form is kept as `fault`, beside as much as it takes to tell a person of it. */
export function rulesOf(context: IExecuteFunctions): Rules {
	try {
		return readRules(context);
	} catch (error) {
		const { typeVersion, parameters } = context.getNode();
		const column = firstText(parameters.valueColumn as Json);
		const ofRows = {
			...rulesOfVersion(typeVersion),
			valueColumn: column === null || column.startsWith('=') ? 'value' : withoutBrackets(column),
			isPartial: false,
			labelAt: labelReader(context),
			fault: asFailure(error),
		};
		return parameters.operation === 'limit'
			? { ...ofRows, operation: 'limit', condition: 'below', levelsAt: () => [], severity: 'error' }
			: { ...ofRows, operation: 'changes' };
	}
}

export const storeNameOf = (context: IExecuteFunctions): StoreName =>
	parametersOf(context, 0).within(fields.options).maybe(storeField, asOneOf(STORE_NAMES)) ?? 'file';
