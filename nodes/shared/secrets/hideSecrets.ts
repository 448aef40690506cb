// What a message may show of data that someone else wrote.
import { firstText, isRecord, isRecordOrList, type Json, type JsonRecord } from '../json';
import { IN_DOUBT, ONLY_IF_SURE, type Caution } from './caution';
import { HIDDEN, withoutSecretsInText } from './inText';
import { isPlainlyNoSecret, looksLikeSecret, type Secrecy } from './names';

/** A shorter one would be found inside ordinary words and numbers. */
const SHORTEST_SEARCHED = 6;
const MOST_SEARCHED = 200;

/** In `{name: 'Authorization', value: '…'}`, one field is the name of the other. */
function secrecyOfValueIn(record: JsonRecord, inherited: Secrecy, caution: Caution): Secrecy {
	const name = firstText(record.name, record.key, record.label, record.header, record.parameterId);
	const own = name === null ? 'open' : caution.secrecyOf(name);
	return own === 'open' ? inherited : own;
}

function textsIn(value: Json): string[] {
	if (typeof value === 'string') return [value];
	return isRecordOrList(value) ? Object.values(value).flatMap(textsIn) : [];
}

/** Such as `hasSecret: true`, `pass: 12` or `auth: 'failed'`. */
function isHarmless(value: Json): boolean {
	if (typeof value === 'number') return value < 1000 || !Number.isInteger(value);
	return typeof value === 'string'
		? value === '' || isPlainlyNoSecret(value)
		: !isRecordOrList(value);
}

/** Hides the fields that are secret, and notes their values. */
function withFieldsHidden(
	value: Json,
	secrecy: Secrecy,
	found: Set<string>,
	caution: Caution,
): Json {
	if (typeof value === 'string') {
		if (secrecy === 'open' || !caution.looksLikeSecret(value, secrecy)) return value;
		found.add(value);
		return HIDDEN;
	}
	if (Array.isArray(value))
		return value.map((entry) => withFieldsHidden(entry, secrecy, found, caution));
	if (!isRecord(value)) return value;
	const fields = Object.entries(value).map(([name, field]): [string, Json] => {
		const own =
			name === 'value' ? secrecyOfValueIn(value, secrecy, caution) : caution.secrecyOf(name);
		if (own !== 'secret') return [name, withFieldsHidden(field, own, found, caution)];
		if (isHarmless(field)) return [name, field];
		for (const text of textsIn(field)) if (text === field || looksLikeSecret(text)) found.add(text);
		return [name, HIDDEN];
	});
	return Object.fromEntries(fields);
}

function mapTexts(value: Json, change: (text: string) => string): Json {
	if (typeof value === 'string') return change(value);
	if (Array.isArray(value)) return value.map((entry) => mapTexts(entry, change));
	if (!isRecord(value)) return value;
	return Object.fromEntries(
		// A body may list things by their URL.
		Object.entries(value).map(([name, field]) => [
			name.includes('://') ? change(name) : name,
			mapTexts(field, change),
		]),
	);
}

/** A copy with no password, key or token. One that a field gives away is hidden wherever it recurs. */
export function hideSecrets(record: JsonRecord, caution = IN_DOUBT): JsonRecord {
	const found = new Set<string>();
	const open = withFieldsHidden(record, 'open', found, caution);
	const secrets = [...found]
		.filter(({ length }) => length >= SHORTEST_SEARCHED)
		.slice(0, MOST_SEARCHED)
		.sort((a, b) => b.length - a.length);
	const clean = (text: string) =>
		secrets.reduce(
			(rest, secret) => rest.replaceAll(secret, HIDDEN),
			withoutSecretsInText(text, caution),
		);
	return mapTexts(open, clean) as JsonRecord;
}

/** For Chaos's answers and for rows. */
export const hideSureSecrets = (record: JsonRecord): JsonRecord =>
	hideSecrets(record, ONLY_IF_SURE);
