import { isRecord, parseJson, type Json, type JsonRecord } from '../shared/json';

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** Never fails: a signed body is delivered whatever it holds. */
export function readPayload(body: Buffer): Json {
	try {
		const text = utf8.decode(body);
		const parsed = parseJson(text);
		return parsed.problem === undefined ? parsed.value : text;
	} catch {
		return { bodyBase64: body.toString('base64'), warning: 'The body is not UTF-8 text' };
	}
}

/** An item has to be an object. */
export const asItem = (payload: Json): JsonRecord =>
	isRecord(payload) ? payload : { body: payload };
