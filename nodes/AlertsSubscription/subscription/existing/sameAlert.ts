// Whether two alerts watch the same thing, however each is spelled.
import { inWords } from '../../../shared/alerts/wording';
import { checkAddress } from '../../../shared/input/addressFamilies';
import { knownChain } from '../../../shared/input/chains';
import { tidy } from '../../../shared/input/tidy';
import { isBlank } from '../../../shared/input/values';
import { isRecord, isRecordOrList, type Json, type JsonRecord } from '../../../shared/json';
import { alertOf, typeOf } from '../alertTypes';

/** An alert with each name and value in one spelling. */
export interface Meaning {
	/** By their names in words, such as "target price". */
	fields: Map<string, string>;
	hasForm: boolean;
}

/** Fields that Chaos might add to any alert, and that do not change what it watches. */
const BOOKKEEPING =
	/^(((alert|subscription|user) )?ID|enabled|version|cooldown.*|(created|updated|last|current)\b.*)$/;
const IGNORES_CASE = /\b(asset|symbol|token|coin|condition|direction|type|protocol|currency)s?$/;

/** Beside a form's own fields, these limit an alert. Any other is taken for one that Chaos added. */
const LIMITS =
	/\b(wallet|address|account|sender|recipient|from|to|chain|network|protocol|exchange|pool|market|(min|max) (amount|balance|price|value|volume)|filter|only|exclude)(s|es)?\b/;

/** These only say more about the token or the chain that the form names. */
const DESCRIBES = /^((token|asset|contract) address|chain ID|market cap)$/;

const NUMBER = /^-?\$?(\d+|[1-9]\d{0,2}(,\d{3})+)(\.\d*)?(e[-+]?\d+)?$/i;
const CASELESS_ADDRESS = /^(0x[\da-f]+|bc1\w{20,}|\S+\.(eth|sol))$/i;

/** Not through a double, in which two long numbers can become one. */
function plainNumber(text: string): string {
	const [digits, exponent = 0] = text.replace(/^-|[$,]/g, '').split(/e/i);
	const [whole, fraction = ''] = digits.split('.');
	const all = (whole + fraction).replace(/^0+/, '');
	const significant = all.replace(/0+$/, '');
	const power = Number(exponent) - fraction.length + all.length - significant.length;
	return significant ? `${text.startsWith('-') ? '-' : ''}${significant}e${power}` : '0';
}

function plainValue(name: string, value: Json): string {
	if (Array.isArray(value)) return JSON.stringify(value.map((entry) => plainValue(name, entry)));
	if (isRecord(value)) return JSON.stringify([...plainFields(value)].sort());
	const text = tidy(String(value));
	if (name === 'chain') return knownChain(text)?.name ?? text.toLowerCase();
	if (text.length < 400 && NUMBER.test(text)) return plainNumber(text);
	// 1M need not mean 1m.
	if (name === 'time window') return text.replace(/[^M]/g, (letter) => letter.toLowerCase());
	// In any other address, such as Solana's, a letter's case is part of the address.
	const ignoresCase =
		CASELESS_ADDRESS.test(text) || (IGNORES_CASE.test(name) && !checkAddress(text));
	return ignoresCase ? text.toLowerCase() : text;
}

const isEmpty = (value: Json) =>
	isBlank(value) || (isRecordOrList(value) && Object.keys(value).length === 0);

function plainFields(record: JsonRecord): Map<string, string> {
	const filled = Object.entries(record).filter(([, value]) => !isEmpty(value));
	return new Map(filled.map(([key, value]) => [inWords(key), plainValue(inWords(key), value)]));
}

/** The chains that go without saying in an alert whose form asks for none. */
function impliedChainsOf({ asset, wallet }: JsonRecord): Array<string | undefined> {
	return ['ethereum', knownChain(String(asset))?.name, checkAddress(String(wallet))?.family];
}

export function meaningOf(alert: JsonRecord): Meaning {
	const fields = plainFields(alert);
	const form = typeOf(alert)?.fields;
	const asksForChain = form?.some(({ key }) => key === 'chain');
	if (form && !asksForChain && impliedChainsOf(alert).includes(fields.get('chain'))) {
		fields.delete('chain');
	}
	return { fields, hasForm: form?.every(({ key }) => !isBlank(alert[key])) ?? false };
}

/**
 * The fields by which an existing alert is narrower than the wanted one. None means that they are
 * the same, and undefined that they are different alerts.
 */
export function furtherLimitsOf(existing: Meaning, wanted: Meaning): string[] | undefined {
	for (const [name, value] of wanted.fields) {
		if (existing.fields.get(name) !== value) return undefined;
	}
	// Without a form, nothing says which fields are Chaos's own, so any might be a limit.
	const isLimit = (name: string) =>
		!BOOKKEEPING.test(name) &&
		!/^(all|any|\*)$/i.test(String(existing.fields.get(name))) &&
		(!wanted.hasForm || (LIMITS.test(name) && !DESCRIBES.test(name)));
	return [...existing.fields.keys()].filter((name) => !wanted.fields.has(name) && isLimit(name));
}

export const isSame = (existing: Meaning, wanted: Meaning): boolean =>
	furtherLimitsOf(existing, wanted)?.length === 0;

const meanings = new WeakMap<JsonRecord, Meaning | undefined>();

/** Each subscription is worked out once, as it may be compared with a thousand lines. */
export function watches(subscription: JsonRecord, wanted: Meaning): boolean {
	if (!meanings.has(subscription)) {
		const alert = alertOf(subscription);
		meanings.set(subscription, alert && meaningOf(alert));
	}
	const meaning = meanings.get(subscription);
	return meaning !== undefined && isSame(meaning, wanted);
}
