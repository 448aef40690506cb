// Fyren and ATStatus describe incidents, maintenance and components in nearly the same words.
import { firstText } from '../../json';
import type { KeyFacts } from '../key';
import { SEVERITIES, wordOf, type Severity } from '../severity';
import { statusOfEvent } from '../status';
import { asLabel, happened, inWords, withUnit, type Found } from '../wording';
import type { Facts, Get } from './sender';

/** Of a component's state, and of the words that ATStatus's guide has for an incident's impact. */
const SEVERITY_OF_STATE = new Map<string, Severity>([
	['major outage', 'critical'],
	['partial outage', 'error'],
	['partial', 'error'],
	['degraded', 'warning'],
	['degraded performance', 'warning'],
	['maintenance', 'info'],
	['operational', 'info'],
	['none', 'info'],
]);

const severityOfState = (state: Found): Severity =>
	SEVERITY_OF_STATE.get(inWords(state)) ?? 'unknown';

function componentChange(get: Get, name: Found): Facts {
	const [before, now] = [get('data.previousStatus'), get('data.newStatus')];
	const [earlierSeverity, severity] = [severityOfState(before), severityOfState(now)];
	const headline = happened(name, inWords(now));
	if (inWords(now) === 'operational') {
		const isPlanned = inWords(before) === 'maintenance';
		return {
			headline: `${headline} again`,
			severity: earlierSeverity,
			status: 'resolved',
			isPlanned,
		};
	}
	const hasEased =
		severity !== 'unknown' &&
		earlierSeverity !== 'unknown' &&
		SEVERITIES.indexOf(severity) > SEVERITIES.indexOf(earlierSeverity);
	if (hasEased) return { headline, severity, earlierSeverity, status: 'updated' };
	return { headline, severity, status: severity === 'info' ? 'updated' : 'triggered' };
}

function meaningOf(get: Get, title: Found): Facts {
	const event = wordOf(get('event'));
	if (firstText(get('data.newStatus')) !== null) return componentChange(get, title);
	if (/^(maintenance\.(scheduled|started|completed)|component\.(created|deleted))$/.test(event)) {
		const status = event === 'maintenance.completed' ? 'resolved' : 'updated';
		return { severity: 'info', status, isPlanned: true };
	}
	const stated = get('data.severity', 'data.impact');
	const severity = SEVERITY_OF_STATE.get(inWords(stated)) ?? stated;
	// An incident can be written up after it ended, and an update can end one.
	return wordOf(get('data.status')) === 'resolved'
		? { headline: happened('Incident resolved', title), severity, status: 'resolved' }
		: { severity, status: statusOfEvent(event) };
}

/** Fyren sends no ID. A component has a name and a monitor, but two incidents may share a title. */
function keyFactsOf(get: Get, title: Found): KeyFacts {
	const topic = wordOf(get('event')).split('.')[0];
	const about = [topic, get('data.id') ?? title];
	if (get('data.id') !== undefined) return { about };
	if (topic !== 'component') return { about, isKeyGuessed: true };
	const monitor = firstText(get('data.monitorId'));
	return monitor === null ? { about } : { about: [...about, monitor], formerlyAbout: about };
}

export function statusPageFacts(get: Get): Facts {
	const title = get('data.title', 'data.componentName', 'data.name');
	return {
		id: get('data.id'),
		...keyFactsOf(get, title),
		event: get('event'),
		title,
		summary: get('data.message', 'data.description'),
		details: [
			['State', asLabel(get('data.status'))],
			['Old state', asLabel(get('data.previousStatus'))],
			['New state', asLabel(get('data.newStatus'))],
			['Affects', get('data.affectedComponents', 'data.components')],
			['Starts', get('data.scheduledStartAt', 'data.windowStart')],
			['Ends', get('data.scheduledEndAt', 'data.windowEnd')],
			['Uptime', withUnit(get('data.uptimePercent'), '%')],
		],
		occurredAt: get('timestamp'),
		url: get('data.url', 'organization.url'),
		...meaningOf(get, title),
	};
}
