// A test sends at once whatever the hour, so this says what quiet hours would do instead.
import type { Severity } from '../../shared/alerts/severity';
import { asLabel } from '../../shared/alerts/wording';
import type { Moment } from './due';
import type { WaitingItem } from './item';
import { minuteOfDay } from './quietHours';
import type { Rules } from './rules';

export const onTheClock = (minute: number): string =>
	`${Math.floor(minute / 60)}:${String(minute % 60).padStart(2, '0')}`;

const listed = (severities: readonly Severity[]): string =>
	new Intl.ListFormat('en-GB').format([...new Set(severities)].map((each) => asLabel(each)));

export function quietHoursInWords(
	items: WaitingItem[],
	{ quietHours, urgentSeverities }: Rules,
	{ now, timeZone }: Moment,
): string | undefined {
	if (!quietHours) return undefined;
	const [from, until] = [onTheClock(quietHours.from), onTheClock(quietHours.until)];
	const mild = items
		.flatMap(({ alert }) => alert?.severity ?? [])
		.filter((severity) => !urgentSeverities.includes(severity));
	const lines = [
		`Once published, quiet hours are ${from} to ${until} in ${timeZone}, where it is now ${onTheClock(minuteOfDay(now, timeZone))}. To change that, set Timezone in the workflow's Settings.`,
		urgentSeverities.length > 0
			? `Only ${listed(urgentSeverities)} alerts are sent in those hours.`
			: 'Nothing is sent in those hours.',
	];
	if (mild.length > 0) {
		lines.push(
			`${listed(mild)} alerts, as in this test, wait until ${until}. To get them at once, add ${listed(mild)} to the option 'Urgent Severities'.`,
		);
	}
	return lines.join('\n');
}
