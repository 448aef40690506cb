import { isRecord, parseJson, type Json, type JsonRecord } from '../json';

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** Never fails: a signed body is delivered whatever it holds. */
export function readPayload(body: Buffer): { payload: Json; isJson: boolean } {
	const unread = (content: JsonRecord, problem: string) => ({
		payload: { ...content, warning: `The body ${problem}` },
		isJson: false,
	});
	try {
		const text = utf8.decode(body);
		const { value, problem } = parseJson(text);
		return problem === undefined
			? { payload: value, isJson: true }
			: unread({ body: text }, problem);
	} catch {
		return unread({ bodyBase64: body.toString('base64') }, 'is not UTF-8 text');
	}
}

/** An item has to be an object. */
export const asItem = (payload: Json): JsonRecord =>
	isRecord(payload) ? payload : { body: payload };
