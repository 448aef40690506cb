// Picks from a body of unknown layout the fields that say most about what happened.
import { leavesOf, type Leaf } from '../../alerts/leaves';
import type { Detail, Normalized } from '../../alerts/normalize';
import { asItem } from '../../alerts/payload';
import { BYSTANDERS } from '../../alerts/senders/nestedFacts';
import { severityOf } from '../../alerts/severity';
import { statusOf } from '../../alerts/status';
import { asLabel, counted, detailText, inWords } from '../../alerts/wording';
import { HIDDEN } from '../../secrets/inText';
import { clipped } from '../../text';
import { readTime } from '../../time';
import { webAddress } from '../content';

/** Together with the rest of an alert, they fit one message of the narrowest channel. */
const MOST = { fields: 20, characters: 1100, inOneValue: 300, inOneLabel: 60 };

/** By the last word of a field's name, the most telling first. Other words rank after these. */
const TELLING_WORDS = [
	/\b(conclusion|outcome|result|status|state|error|reason|cause|severity|level|event|action)$/,
	/\b(headline|title|name|message|msg|description|summary|text|body|amount|value|asset|symbol|currency|token|price)$/,
	/\b(address|from|to|wallet|safe|account|hash|network|chain|chain ID|host|instance|monitor|service|type)$/,
];

const DULL_WORDS = /\b(ID|uuid|URL|href|avatar|at|timestamp|version|index)$/;

const NAMES_AN_ID = /\b(id|uuid|key|fingerprint)$/i;

/** Longer than a hash, as a transaction's input is. */
const RAW_DATA = /^0x[\da-f]{65}/i;

/** These say little without the name of the object that they are in. */
const NEEDS_PARENT =
	/^(ID|category|code|full name|message|name|state|status|summary|title|type|URL|value)$/;
const ENVELOPE = /^(|attributes|body|data|details|event|object|payload)$|\./;

/** Added by the trigger or a spreadsheet node. */
const BOOKKEEPING = ['isTest', 'bodyBase64', 'row_number'];

/** Other words, such as "down", say what happened. */
const SAYS_ONLY_THE_STATUS = /^(firing|alerting|triggered|acknowledged|resolved)$/i;

interface Field extends Leaf {
	text: string;
}

function rankOf({ name, parent, path, value, text }: Field): number {
	const words = inWords(name);
	const telling = TELLING_WORDS.findIndex((pattern) => pattern.test(words));
	const isDull = DULL_WORDS.test(words) || typeof value === 'boolean' || RAW_DATA.test(text);
	const rank = telling >= 0 ? telling : isDull ? 6 : 3;
	// A list's later entries are much like its first.
	const laterEntries = path.reduce<number>((sum, step) => sum + (Number(step) || 0), 0);
	return rank + path.length / 2 + laterEntries * 3 + (BYSTANDERS.test(parent) ? 2 : 0);
}

function labelOf({ name, parent, path }: Field, all: Field[]): string {
	const isAmbiguous = all.some((other) => other.name === name && other.parent !== parent);
	const needsParent = (isAmbiguous || NEEDS_PARENT.test(inWords(name))) && !ENVELOPE.test(parent);
	const position = path.findLast((step) => typeof step === 'number');
	const isOneOfSeveral = all.some(
		(other) => other.name === name && other.parent === parent && other.path !== path,
	);
	const label = asLabel(needsParent ? `${parent} ${name}` : name);
	const number = isOneOfSeveral && position !== undefined ? ` ${position + 1}` : '';
	return clipped(label || 'Value', MOST.inOneLabel) + number;
}

function isShownAlready({ name, text, value }: Field, alert: Normalized): boolean {
	const { headline, title, summary, url, id, event, details, severity, status, occurredAt } = alert;
	if (text === event) return inWords(headline).includes(inWords(event));
	const isInBanner =
		(severity !== 'unknown' && severityOf(text) === severity && /severity|level/i.test(name)) ||
		(status !== null && statusOf(text) === status && SAYS_ONLY_THE_STATUS.test(text));
	return (
		isInBanner ||
		[headline, title, summary].includes(text) ||
		(text === url && webAddress(url) !== undefined) ||
		// With no title, the ID may be all that says what it is about. A host of that name is shown too.
		(text === id && title !== null && NAMES_AN_ID.test(inWords(name))) ||
		details.some((detail) => detail.value === text && detail.label === asLabel(name)) ||
		(occurredAt !== null && readTime(value)?.toISOString() === occurredAt)
	);
}

/** In the body's order where they are siblings, and otherwise with the shallow ones first. */
export function tellingFieldsOf(alert: Normalized): Detail[] {
	const fields = leavesOf(asItem(alert.payload)).flatMap((leaf): Field[] => {
		const text = detailText(leaf.value);
		if (text === null || text === HIDDEN || BOOKKEEPING.includes(leaf.name)) return [];
		return isShownAlready({ ...leaf, text }, alert) ? [] : [{ ...leaf, text }];
	});
	const ranks = new Map(fields.map((field) => [field, rankOf(field)]));
	const chosen = new Set<Field>();
	let room = MOST.characters;
	for (const field of fields.toSorted((a, b) => Number(ranks.get(a)) - Number(ranks.get(b)))) {
		const size =
			Math.min(field.text.length, MOST.inOneValue) +
			Math.min(field.name.length, MOST.inOneLabel) +
			10;
		if (chosen.size === MOST.fields || size > room) continue;
		chosen.add(field);
		room -= size;
	}
	const shown = fields.filter((field) => chosen.has(field));
	const leftOut = counted(fields.length - shown.length, 'more field');
	return [
		...shown.map((field) => ({
			label: labelOf(field, shown),
			value: clipped(field.text, MOST.inOneValue),
		})),
		...(shown.length < fields.length ? [{ label: 'Not shown', value: `${leftOut}, in n8n` }] : []),
	];
}
