import type { Normalized } from './normalize';
import { wordOf } from './severity';
import type { Found } from './wording';

/** An empty list lets everything through. */
export interface Filters {
	severities: string[];
	statuses: string[];
	eventTypes: string[];
	chains: string[];
	subscriptionIds: string[];
	ignoreTestEvents?: boolean;
	stopsUnknownSeverity?: boolean;
}

function allows(wanted: string[], ...values: Found[]): boolean {
	const words = values.map(wordOf);
	return wanted.length === 0 || wanted.some((word) => words.includes(word.toLowerCase()));
}

/**
 * Why the filters leave the alert out, or undefined if it passes.
 * @param otherSeverities further words under which it passes the severity filter
 */
export function whyLeftOut(
	filters: Filters,
	alert: Normalized,
	otherSeverities: Found[],
): string | undefined {
	const severities = [alert.severity, ...otherSeverities];
	const mayBeAnySeverity = !filters.stopsUnknownSeverity && severities.includes('unknown');
	const its = (what: string, value: string | null) =>
		`its ${what} is ${value === null ? 'missing' : `"${value}"`}`;
	if (!mayBeAnySeverity && !allows(filters.severities, ...severities))
		return its('severity', alert.severity);
	if (alert.status !== null && !allows(filters.statuses, alert.status))
		return its('status', alert.status);
	if (!allows(filters.eventTypes, alert.event)) return its('type', alert.event);
	if (!allows(filters.chains, alert.chain)) return its('chain', alert.chain);
	if (!allows(filters.subscriptionIds, alert.subscriptionId))
		return its('subscription', alert.subscriptionId);
	return filters.ignoreTestEvents && alert.isTest ? 'it is a test event' : undefined;
}
