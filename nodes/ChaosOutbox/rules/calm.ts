// When a story may be told, under the cooldown and in quiet hours.
import { KINDS, kindOf } from '../../shared/message/read/alerts';
import type { Rules } from './rules';
import { isResolved, stillOpen, type Story } from './story';

const AT_ONCE = 0;

export function cooledDownAt(story: Story, { cooldownMs }: Rules): number {
	const { key, told, fresh, standing } = story;
	if (cooldownMs === 0 || key === undefined || told?.isIncomplete) return AT_ONCE;
	if (standing === 'resolved' && fresh.length > 0) {
		const resolution = fresh[fresh.findLastIndex((report) => !isResolved(report)) + 1];
		return resolution.entry.receivedAt + cooldownMs;
	}
	if (!told) return AT_ONCE;
	// "Resolved" ranks last, so a problem that returns is worse than what was told.
	const isWorse = stillOpen(story).some(
		({ alert }) => KINDS.indexOf(kindOf(alert)) < KINDS.indexOf(told.kind),
	);
	return isWorse ? AT_ONCE : told.sentAt + cooldownMs;
}

export function isUrgent(story: Story, { urgentSeverities }: Rules): boolean {
	const { told, fresh, outdated, standing } = story;
	const reports = [...outdated, ...fresh];
	const problems = reports.filter((report) => !isResolved(report));
	// A resolution is as urgent as its problem was. Its own severity counts if that is not known.
	const deciding = problems.length > 0 || told ? problems : reports;
	return (
		deciding.some(({ alert }) => urgentSeverities.includes(alert.severity)) ||
		(standing === 'resolved' && told?.kind !== 'resolved' && told?.wasUrgent === true)
	);
}
