import { whyLeftOut } from '../shared/alerts/filters';
import type { Severity } from '../shared/alerts/severity';
import type { ProblemMemory } from './problemMemory';
import type { Settings } from './settings';
import type { VerifiedAlert } from './verifiedAlert';

/** Why the filters leave the alert out, or undefined if it passes. */
export function filterOut(
	problems: ProblemMemory,
	{ filters, rules }: Settings,
	{ isJson, get, facts, normalized }: VerifiedAlert,
): string | undefined {
	// A body that cannot be read may be the very alert that the filters are for.
	if (!isJson) return undefined;
	const ifStartMissed: Severity[] =
		facts.isPlanned || rules.stopsUnknownSeverity ? [] : ['unknown'];
	const ofProblem = filters.severities.length > 0 ? problems.note(normalized, ifStartMissed) : [];
	return whyLeftOut(filters, normalized, [
		facts.severity,
		facts.earlierSeverity,
		...ofProblem,
		...rules.formerSeverities(get),
	]);
}
