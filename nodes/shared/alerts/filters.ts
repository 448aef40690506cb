import { firstText, type Json } from '../json';
import { severityOf } from './normalize';
import type { Facts } from './senders/sender';

/** An empty list lets everything through. */
export interface Filters {
	severities: string[];
	eventTypes: string[];
	chains: string[];
	subscriptionIds: string[];
	ignoreTestEvents: boolean;
}

function allows(wanted: string[], ...values: Array<Json | undefined>): boolean {
	const words = values.map((value) => firstText(value)?.trim().toLowerCase());
	return wanted.length === 0 || wanted.some((word) => words.includes(word.toLowerCase()));
}

export function passes(filters: Filters, facts: Facts): boolean {
	return (
		allows(filters.severities, severityOf(facts.severity), facts.severity) &&
		allows(filters.eventTypes, facts.event) &&
		allows(filters.chains, facts.chain) &&
		allows(filters.subscriptionIds, facts.subscriptionId) &&
		!(filters.ignoreTestEvents && facts.isTest)
	);
}
