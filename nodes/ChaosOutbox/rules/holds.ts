// When a problem may be sent, under the cooldown and in quiet hours.
import { KINDS } from '../../shared/message/read/alerts';
import { isResolved, stillOpen, type LastNotified, type Problem } from './problem';
import type { Rules } from './rules';

export const AT_ONCE = 0;

export function cooledDownAt(problem: Problem, { cooldownMs }: Rules): number {
	const { key, notified, fresh, standing } = problem;
	if (cooldownMs === 0 || key === undefined || notified?.isIncomplete) return AT_ONCE;
	if (standing === 'resolved' && fresh.length > 0) {
		return fresh[fresh.findLastIndex((alert) => !isResolved(alert)) + 1].receivedAt + cooldownMs;
	}
	if (!notified) return AT_ONCE;
	// "Resolved" ranks last, so a problem that returns is worse than what the reader last heard.
	const isWorse = stillOpen(problem).some(
		({ alert }) => KINDS.indexOf(alert.kind) < KINDS.indexOf(notified.kind),
	);
	// A Watch has chosen the time for these itself.
	const isTimed = stillOpen(problem).some(
		({ alert }) => alert.update === 'worse' || alert.update === 'reminder',
	);
	return isWorse || isTimed ? AT_ONCE : notified.sentAt + cooldownMs;
}

/** With a guessed key, only an exact repeat of the sender's last alert waits. */
export const repeatCooledDownAt = (
	{ fresh }: Problem,
	last: LastNotified | undefined,
	{ cooldownMs }: Rules,
): number =>
	cooldownMs > 0 && last?.digest === fresh[0].alert.digest && !last.isIncomplete
		? last.sentAt + cooldownMs
		: AT_ONCE;

/** @param notified under the problem's key, also if that is a guess */
export function isUrgent(
	{ key, fresh, outdated, standing }: Problem,
	notified: LastNotified | undefined,
	{ urgentSeverities }: Rules,
): boolean {
	const alerts = [...outdated, ...fresh];
	const open = alerts.filter((alert) => !isResolved(alert));
	// A resolution is as urgent as its problem was. Its own severity counts if that is not known.
	const deciding = open.length > 0 || (notified && key !== undefined) ? open : alerts;
	return (
		deciding.some(({ alert }) => urgentSeverities.includes(alert.severity)) ||
		(standing === 'resolved' && notified?.kind !== 'resolved' && notified?.wasUrgent === true)
	);
}
