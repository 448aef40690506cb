// The form reads a field as a list does. Before version 1.3 it took more, which it still sends.
import { asFailure } from '../../../shared/failure';
import { markShownBy, readNumber } from '../../../shared/input/figure';
import type { JsonRecord } from '../../../shared/json';
import { readField, type AlertField } from '../alertTypes';
import type { Reading } from './reading';

export function readFormField(
	field: AlertField,
	given: unknown,
	label: string,
	reading: Reading,
): JsonRecord {
	const readAsList = () => readField(field, given, label, reading);
	if (reading.refusesDoubts || !field.readAsTyped) return readAsList();
	let typed: string | number;
	try {
		typed = field.readAsTyped(given, label);
	} catch (error) {
		// These versions know only a decimal point, and take "1,250" for thousands.
		if (markShownBy(readNumber(given)) === ',') throw asFailure(error);
		return readAsList();
	}
	try {
		const meant = readAsList()[field.key];
		if (meant !== typed)
			reading.checks.warn(`'${label}' was sent as typed. Did you mean ${meant}?`);
	} catch (error) {
		const failure = asFailure(error);
		failure.parts.advice = `It was sent as ${typed}. ${failure.parts.advice ?? ''}`;
		reading.checks.warnOf(failure);
	}
	return { [field.key]: typed };
}
