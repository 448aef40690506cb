import { firstText, type Json } from '../json';
import { readTime } from '../time';
import type { Facts, Status } from './senders/sender';

export type Severity = 'critical' | 'error' | 'warning' | 'info' | 'unknown';

export type Normalized = {
	sender: string;
	id: string | null;
	event: string | null;
	title: string | null;
	summary: string | null;
	severity: Severity;
	status: Status | null;
	occurredAt: string | null;
	url: string | null;
	isTest: boolean;
	payload: Json;
};

const SEVERITY_WORDS: Array<[Severity, string[]]> = [
	['critical', ['critical', 'high']],
	['error', ['error', 'major']],
	['warning', ['warning', 'medium', 'minor']],
	['info', ['info', 'low']],
];

export function severityOf(value: Json | undefined): Severity {
	const word = firstText(value)?.trim().toLowerCase() ?? '';
	return SEVERITY_WORDS.find(([, words]) => words.includes(word))?.[0] ?? 'unknown';
}

export function normalize(sender: string, facts: Facts, payload: Json): Normalized {
	return {
		sender,
		id: firstText(facts.id),
		event: firstText(facts.event),
		title: firstText(facts.title),
		summary: firstText(facts.summary),
		severity: severityOf(facts.severity),
		status: facts.status ?? null,
		occurredAt: readTime(facts.occurredAt)?.toISOString() ?? null,
		url: firstText(facts.url),
		isTest: facts.isTest ?? false,
		payload,
	};
}
