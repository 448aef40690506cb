// A body that is sent as an HTML form would be: a=1&b=2.
import { at, isRecord, parseJson, type Json, type JsonRecord } from '../json';

const PAIR = /^[\w.%+[\]-]+=[^\r\n]*$/;
const MOST_FIELDS = 1000;

/** By its shape, as the content type is not signed and does not reach later nodes. */
function readForm(text: string): JsonRecord | undefined {
	const pairs = text.trim().split('&', MOST_FIELDS + 1);
	// A log line or a word of Base64 can look like one field.
	const isDoubtful = pairs.length === 1 && /\s|=$/.test(pairs[0]);
	if (isDoubtful || pairs.length > MOST_FIELDS || !pairs.every((pair) => PAIR.test(pair)))
		return undefined;
	const form = new URLSearchParams(pairs.join('&'));
	// GitHub and Slack put their JSON in one field.
	const { value } = parseJson(pairs.length === 1 ? (form.get('payload') ?? '') : '');
	if (isRecord(value)) return value;
	return Object.fromEntries(
		[...new Set(form.keys())].map((name) => {
			const values = form.getAll(name);
			return [name, values.length === 1 ? values[0] : values];
		}),
	);
}

/** The fields of a form that `readPayload` has left as text. */
export function formIn(payload: Json): JsonRecord | undefined {
	const body = at(payload, 'body');
	const isUnread = at(payload, 'warning') === 'The body is not valid JSON';
	return isUnread && typeof body === 'string' ? readForm(body) : undefined;
}
