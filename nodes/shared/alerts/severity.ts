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

/** Whatever else is among them counts for nothing. */
export const mostSevere = (found: ReadonlyArray<string | undefined>): Severity | undefined =>
	SEVERITIES.find((severity) => found.includes(severity));

/** Of a sender's own words, leaving out those that cannot be read. */
export const worstOf = (values: Array<Json | undefined>): Severity | undefined =>
	mostSevere(values.map(severityOf).filter((severity) => severity !== 'unknown'));
