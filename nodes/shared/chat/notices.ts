// The risks, blockers and warnings of a reply, in words. Their keys are unpublished, so each is shown.
import { asLabel, joined } from '../alerts/wording';
import { inDigits } from '../digits';
import { firstText, isRecord, isRecordOrList, only, type Json, type JsonRecord } from '../json';
import { hideSureSecrets } from '../secrets/hideSecrets';
import { isAction, isAlert, isEnvelope, isWarningKey, titleAndTextOf } from './blocks';
import { isWrapper } from './find';
import type { Transcript } from './transcript';

export const CUT_SHORT = "Chaos's answer was cut short.";

export const NO_ANSWER = 'Chaos sent no answer.';

const NOT_SIGNED = 'Nothing was signed or sent.';

/** What the reader must see before anything else. */
const URGENT = [/^Risk level|^Risk:/, /blocker/i, /^(Risk|Warning)/, /^Note/];

const LABELS = new Map([
	['Risks', 'Risk'],
	['Risks level', 'Risk level'],
	['Risks blockers', 'Blocker'],
	['Risks warnings', 'Warning'],
	['Blockers', 'Blocker'],
	['Warnings', 'Warning'],
	['Primitives', 'Step'],
]);

const isEmpty = (value: Json) => value === null || value === '';

function inOneLine(value: Json): string {
	if (typeof value === 'number') return inDigits(value);
	if (typeof value === 'boolean') return value ? 'yes' : 'no';
	if (Array.isArray(value)) return value.map(inOneLine).join(', ');
	if (!isRecord(value)) return (value ?? '').replace(/\s+/g, ' ');
	const bracketed = (field: Json) =>
		isRecordOrList(field) ? `(${inOneLine(field)})` : inOneLine(field);
	return Object.entries(value)
		.flatMap(([name, field]) => (isEmpty(field) ? [] : `${asLabel(name)}: ${bracketed(field)}`))
		.join(' · ');
}

const IN_A_STEP = /^(amount|asset|from_chain|to_chain)$/;

/** One of an action's primitives, such as "Bridge 9 ETH from ethereum to base". */
function stepInWords(step: Json): string {
	if (!isRecord(step) || !isRecord(step.params)) return inOneLine(step);
	const { type, params } = step;
	const isSaid = (name: string) => IN_A_STEP.test(name) && firstText(params[name]) !== null;
	const said = (name: string, lead = '') => isSaid(name) && lead + inOneLine(params[name]);
	const what = [
		said('amount'),
		said('asset'),
		said('from_chain', 'from '),
		said('to_chain', 'to '),
	];
	return joined(
		' · ',
		joined(' ', asLabel(type), ...what),
		inOneLine(only(params, (name) => !isSaid(name))),
		inOneLine(only(step, (name) => name !== 'type' && name !== 'params')),
	);
}

/** A line for each value, and for each entry of a list. */
function linesOf(value: Json, path: string[], alreadySaid: string[]): string[] {
	if (isRecord(value)) {
		return Object.entries(value).flatMap(([name, field]) =>
			linesOf(field, isWrapper(name) && isRecord(field) ? path : [...path, name], alreadySaid),
		);
	}
	const label = asLabel(path.join(' '));
	return (Array.isArray(value) ? value : [value])
		.filter((entry) => !isEmpty(entry) && !alreadySaid.some((said) => said === entry))
		.map((entry) =>
			joined(
				': ',
				LABELS.get(label) ?? label,
				(label === 'Primitives' ? stepInWords : inOneLine)(entry),
			),
		);
}

function urgentFirst(lines: string[]): string[] {
	const rankOf = (line: string) => {
		const label = line.slice(0, line.indexOf(':') + 1);
		return [...URGENT, /^/].findIndex((pattern) => pattern.test(label));
	};
	return lines.toSorted((a, b) => rankOf(a) - rankOf(b));
}

/** One text, of one or more lines. Undefined for a block that warns of nothing. */
export function noticeOf(block: JsonRecord): string | undefined {
	if (!isAction(block) && !isAlert(block)) {
		const holders = [block, ...Object.values(only(block, isWrapper)).filter(isRecord)];
		const warnings = holders.map((holder) => hideSureSecrets(only(holder, isWarningKey)));
		return urgentFirst(warnings.flatMap((each) => linesOf(each, [], []))).join('\n') || undefined;
	}
	const fields = hideSureSecrets(only(block, (name) => !isEnvelope(name, block[name])));
	// An action's `value` or `data` is no sentence, and needs its label.
	const words = titleAndTextOf(isAction(block) ? { title: fields.title ?? null } : fields);
	const lines = urgentFirst(linesOf(fields, [], words));
	const opening = isAction(block)
		? [`Chaos prepared an action. ${NOT_SIGNED}`, words.join(': ')]
		: [words.join(': ')];
	return opening.concat(lines).filter(Boolean).join('\n') || 'Chaos sent a warning with no text';
}

export const noticesOf = (blocks: JsonRecord[]): string[] => [
	...new Set(blocks.flatMap((block) => noticeOf(block) ?? [])),
];

/** Chaos may also send a warning as an event of its own, which no documented type describes. */
export const noticesIn = ({ blocks, unreadEvents }: Transcript): string[] =>
	noticesOf([...blocks, ...unreadEvents]);
