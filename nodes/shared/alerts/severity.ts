import { firstText, type Json } from '../json';

/** Worst first. What cannot be read ranks above a notice, as it may be anything. */
export const SEVERITIES = ['critical', 'error', 'warning', 'unknown', 'info'] as const;
export type Severity = (typeof SEVERITIES)[number];

const WORDS: Array<[Severity, RegExp]> = [
	['critical', /^(critical|crit|high|fatal|emergency|disaster|urgent|(p|sev)[- ]?[01])$/],
	['error', /^(error|err|major|(p|sev)[- ]?2)$/],
	['warning', /^(warning|warn|medium|moderate|minor|(p|sev)[- ]?3)$/],
	['info', /^(info|information|informational|notice|low|debug|(p|sev)[- ]?[45])$/],
];

export const wordOf = (value: Json | undefined): string =>
	firstText(value)?.trim().toLowerCase() ?? '';

export function severityOf(value: Json | undefined): Severity {
	const word = wordOf(value);
	return WORDS.find(([, words]) => words.test(word))?.[0] ?? 'unknown';
}

export function worstOf(values: Array<Json | undefined>): Severity | undefined {
	const found = new Set(values.map(severityOf));
	return SEVERITIES.find((severity) => severity !== 'unknown' && found.has(severity));
}
