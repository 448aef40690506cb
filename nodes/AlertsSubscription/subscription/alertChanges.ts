// Changes single fields of an alert, and keeps the rest.
import type { INodeProperties } from 'n8n-workflow';

import { collection } from '../../shared/host/fields';
import { readAddress } from '../../shared/input/address';
import { knownChain } from '../../shared/input/chains';
import type { Parameters } from '../../shared/input/parameters';
import { isBlank, refuse } from '../../shared/input/values';
import { firstText, only, type JsonRecord } from '../../shared/json';
import { ALERT_FIELDS, ALERT_TYPES, checked, joined, typeOf, type AlertField } from './alertTypes';
import { isSame, meaningOf } from './existing/sameAlert';
import { readFormField } from './values/formField';
import type { Reading } from './values/reading';

export interface Change {
	field: AlertField;
	values: JsonRecord;
}

function optionalForm(field: AlertField): INodeProperties {
	const types = ALERT_TYPES.filter(({ fields }) => fields.includes(field)).map(({ name }) => name);
	return { ...field.form, required: false, hint: `For alerts of the type ${types.join(' or ')}` };
}

export const alertChanges = collection(
	'Alert Fields to Change',
	'alertChanges',
	'Add Alert Field',
	ALERT_FIELDS.map(optionalForm),
);

export function readChanges(parameters: Parameters, reading: Reading): Change[] {
	const added = parameters.within(alertChanges);
	return ALERT_FIELDS.flatMap(
		(field) =>
			added.ifAdded(field.form, (given, label) => {
				const values = readFormField(field, given, label, reading);
				// Create leaves out Ethereum, which here may have to replace another chain.
				const chain = field.key === 'wallet' && readAddress(given, label, reading.checks).chain;
				return { field, values: chain ? { ...values, chain } : values };
			}) ?? [],
	);
}

export const valuesOf = (changes: Change[]): JsonRecord =>
	joined(
		changes.map(({ values }) => values),
		'Alert',
	);

export function withChanges(current: JsonRecord, changes: Change[], reading: Reading): JsonRecord {
	const type = typeOf(current);
	const own = type?.fields ?? ALERT_FIELDS.filter(({ key }) => !isBlank(current[key]));
	const stray = changes.find(({ field }) => !own.includes(field));
	if (stray) {
		const names = own.map(({ form }) => `'${form.displayName}'`).join(', ');
		const fields = names ? `, with the fields ${names}` : '';
		refuse(
			stray.field.form.displayName,
			'does not belong to this kind of alert',
			undefined,
			`The subscription's alert is of the type ${type?.name ?? firstText(current.alert_type)}${fields}. To watch something else, create another subscription, or use 'Alert (JSON)' under 'Update Fields'.`,
		);
	}
	const values = valuesOf(changes);
	// A new 0x address stays on the old one's chain, unless that chain has no such addresses.
	const oldChain = knownChain(String(current.chain));
	const losesChain = 'wallet' in values && oldChain !== undefined && oldChain.id === undefined;
	const alert = { ...only(current, (key) => key !== 'chain' || !losesChain), ...values };
	// Chaos takes a number, but may give it back as text.
	const number = type?.fields.find(({ key }) => key === type.numberKey);
	if (number?.readAsTyped) {
		alert[number.key] = number.readAsTyped(alert[number.key], number.form.displayName);
	}
	return checked(alert, 'Alert', reading);
}

/** Whether the alert has every one of the new values. */
export function shows(alert: JsonRecord, changes: Change[]): boolean {
	const expected = meaningOf({ ...alert, ...valuesOf(changes) });
	return isSame(meaningOf(alert), expected);
}
