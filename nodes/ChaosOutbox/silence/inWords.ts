// A test notices no silence, so this says what the published Outbox would do, and what it cannot.
import { duration } from '../../shared/alerts/wording';
import { onTheClock } from '../rules/quietInWords';
import type { Settings } from '../settings';
import { NOBODY_TO_TELL } from './blindSources';
import type { Layout } from './sources';

export function notesOnSilence(
	{ checkInMinute, fallbackMs }: Settings,
	{ hasFallback }: Layout,
	timeZone: string,
): string[] {
	return [
		checkInMinute !== undefined &&
			`Once published, the check-in comes at ${onTheClock(checkInMinute)} in ${timeZone}. To change that, set Timezone in the workflow's Settings.`,
		hasFallback &&
			`Nothing leaves by Not Delivered in a test. Once published, alerts do when sending has failed for ${duration(fallbackMs / 1000)}.`,
	].flatMap((note) => note || []);
}

export function warningsOnSilence(
	settings: Settings,
	{ sources, isSecond, hasFallback }: Layout,
): string[] {
	const { silenceMs, checkInMinute, hasHeartbeat, store } = settings;
	const isAsked = silenceMs !== undefined || checkInMinute !== undefined || hasHeartbeat;
	const unseen = sources.find((source) => isAsked && source.store === 'redis' && store !== 'redis');
	const hasInbox = sources.some(({ kind }) => kind === 'inbox');
	return [
		silenceMs !== undefined &&
			sources.every(({ kind }) => kind === 'webhook') &&
			'There is no Inbox Trigger or Watch in this workflow, so there is no silence to warn of. For a webhook, add the daily check-in.',
		unseen &&
			`"${unseen.name}" keeps its record in Redis. To see it, set this Outbox's Store to the same Redis.`,
		settings.hasNobodyForNotices &&
			settings.tellsOfFailingInbox &&
			hasInbox &&
			!isSecond &&
			NOBODY_TO_TELL,
		settings.wantsFallback &&
			!hasFallback &&
			'Connect a second Outbox to the output Not Delivered, or nothing leaves there.',
	].flatMap((warning) => warning || []);
}
