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
	ignoreTestEvents: boolean;
	stopsUnknownSeverity: boolean;
}

/** A filter, as a person would name it. */
export type Stopper = 'severity' | 'status' | 'type' | 'chain' | 'subscription' | 'test event';

function allows(wanted: string[], ...values: Found[]): boolean {
	const words = values.map(wordOf);
	return wanted.length === 0 || wanted.some((word) => words.includes(word.toLowerCase()));
}

/**
 * What leaves the alert out, or undefined if it passes.
 * @param otherSeverities further words under which it passes the severity filter
 */
export function stopperOf(
	filters: Filters,
	alert: Normalized,
	otherSeverities: Found[],
): Stopper | undefined {
	const severities = [alert.severity, ...otherSeverities];
	const mayBeAnySeverity = !filters.stopsUnknownSeverity && severities.includes('unknown');
	if (!mayBeAnySeverity && !allows(filters.severities, ...severities)) return 'severity';
	if (alert.status !== null && !allows(filters.statuses, alert.status)) return 'status';
	if (!allows(filters.eventTypes, alert.event)) return 'type';
	if (!allows(filters.chains, alert.chain)) return 'chain';
	if (!allows(filters.subscriptionIds, alert.subscriptionId)) return 'subscription';
	return filters.ignoreTestEvents && alert.isTest ? 'test event' : undefined;
}
