import { firstText } from '../../json';
import { wordOf, type Severity } from '../severity';
import { statusOfEvent, type Status } from '../status';
import { counted, type Found } from '../wording';

/** What each of a sender's events means. Events about one thing share a topic. */
export type EventTable = Record<
	string,
	[severity: Severity, status: Status, topic: string, words: string]
>;

export interface EventMeaning {
	severity?: Severity;
	status?: Status;
	topic: string;
	words?: string;
	neverResolves?: boolean;
}

/** Of an event that is not in the table, only its name tells anything. */
export function lookUp(table: EventTable, event: Found): EventMeaning {
	const name = wordOf(event);
	if (!Object.hasOwn(table, name))
		return { status: statusOfEvent(name), topic: name.split('.')[0] };
	const [severity, status, topic, words] = table[name];
	const hasEnd = Object.values(table).some((row) => row[1] === 'resolved' && row[2] === topic);
	return { severity, status, topic, words, neverResolves: !hasEnd };
}

export function certificateWords(daysLeft: Found): string {
	if (firstText(daysLeft) === null) return 'SSL certificate expires soon';
	return Number(daysLeft) < 0
		? 'SSL certificate has expired'
		: `SSL certificate expires in ${counted(daysLeft, 'day')}`;
}
