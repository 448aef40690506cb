// When a problem may be told, under the cooldown and in quiet hours.
import { KINDS, kindOf } from '../../shared/message/read/alerts';
import type { Rules } from './rules';
import { isResolved, stillOpen, type Problem } from './problem';

const AT_ONCE = 0;

export function cooledDownAt(problem: Problem, { cooldownMs }: Rules): number {
	const { key, notified, fresh, standing } = problem;
	if (cooldownMs === 0 || key === undefined || notified?.isIncomplete) return AT_ONCE;
	if (standing === 'resolved' && fresh.length > 0) {
		const resolution = fresh[fresh.findLastIndex((each) => !isResolved(each)) + 1];
		return resolution.stored.receivedAt + cooldownMs;
	}
	if (!notified) return AT_ONCE;
	// "Resolved" ranks last, so a problem that returns is worse than what was told.
	const isWorse = stillOpen(problem).some(
		({ alert }) => KINDS.indexOf(kindOf(alert)) < KINDS.indexOf(notified.kind),
	);
	return isWorse ? AT_ONCE : notified.sentAt + cooldownMs;
}

export function isUrgent(problem: Problem, { urgentSeverities }: Rules): boolean {
	const { notified, fresh, outdated, standing } = problem;
	const alerts = [...outdated, ...fresh];
	const problems = alerts.filter((each) => !isResolved(each));
	// A resolution is as urgent as its problem was. Its own severity counts if that is not known.
	const deciding = problems.length > 0 || notified ? problems : alerts;
	return (
		deciding.some(({ alert }) => urgentSeverities.includes(alert.severity)) ||
		(standing === 'resolved' && notified?.kind !== 'resolved' && notified?.wasUrgent === true)
	);
}
