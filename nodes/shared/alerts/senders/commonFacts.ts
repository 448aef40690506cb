import { firstText } from '../../json';
import type { Facts, Get, Status } from './sender';

const STATUS_WORDS: Array<[Status, string[]]> = [
	['triggered', ['triggered', 'fired', 'alert', 'critical', 'error', 'open']],
	['resolved', ['resolved', 'ok', 'normal', 'closed', 'fixed']],
	['acknowledged', ['acknowledged', 'acknowledge', 'ack']],
	['updated', ['updated']],
];

/** For senders whose payload is unknown: the field names that alerting tools commonly use. */
export function commonFacts(get: Get): Facts {
	const text = (...paths: string[]) => firstText(...paths.map((path) => get(path)));
	const word = text('status', 'action', 'state')?.trim().toLowerCase() ?? '';
	return {
		id: text('dedup_key', 'id', 'alert_id'),
		event: text('event', 'event_type', 'eventType', 'type'),
		title: text('summary', 'title', 'message', 'name'),
		summary: text('description', 'message'),
		severity: text('severity', 'level', 'priority'),
		status: STATUS_WORDS.find(([, words]) => words.includes(word))?.[0],
		occurredAt: text('timestamp', 'occurredAt', 'createdAt', 'created_at'),
		url: text('url'),
	};
}
