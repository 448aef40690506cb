import type { INodeProperties } from 'n8n-workflow';

import { shownWhen } from '../../shared/host/fields';
import type { Parameters } from '../../shared/input/parameters';
import { asRecord, refuse, type Reader } from '../../shared/input/values';
import { firstText, type JsonRecord } from '../../shared/json';
import { ALERT_TYPES, checked, joined } from './alertTypes';
import { readFormField } from './values/formField';
import type { Reading } from './values/reading';

const choices = [
	...ALERT_TYPES.map(({ name, value, description }) => ({ name, value, description })),
	{ name: 'Other (JSON)', value: 'json', description: "Any alert, in Chaos's own format" },
];

const alertType: INodeProperties = {
	displayName: 'Alert Type',
	name: 'alertType',
	type: 'options',
	noDataExpression: true,
	options: choices,
	default: 'priceTarget',
};

export const alertJson: INodeProperties = {
	displayName: 'Alert (JSON)',
	name: 'alertJson',
	type: 'json',
	default: '{\n  "alert_type": ""\n}',
	description: "The whole alert in Chaos's format. It is sent as written.",
};

export const alertFields: INodeProperties[] = [
	alertType,
	...ALERT_TYPES.flatMap(({ value, fields }) =>
		shownWhen({ alertType: [value] }, ...fields.map(({ form }) => form)),
	),
	...shownWhen({ alertType: ['json'] }, alertJson),
];

export const asAlert: Reader<JsonRecord> = (value, label) => {
	const alert = asRecord(value, label);
	return firstText(alert.alert_type) === null
		? refuse(
				label,
				'has no alert_type',
				undefined,
				'Add one, such as "alert_type": "price_change".',
			)
		: alert;
};

export function readAlert(parameters: Parameters, reading: Reading): JsonRecord {
	return parameters.read(alertType, (choice, label) => {
		if (choice === 'json') return parameters.read(alertJson, asAlert);
		const { kind, fields } =
			ALERT_TYPES.find(({ value }) => value === choice) ?? refuse(label, 'is unknown', choice);
		const parts = fields.map((field) =>
			parameters.read(field.form, (given, name) => readFormField(field, given, name, reading)),
		);
		return checked({ alert_type: kind, ...joined(parts, 'Alert') }, 'Alert', reading);
	});
}
