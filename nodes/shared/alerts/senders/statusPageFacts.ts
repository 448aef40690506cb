import { firstText } from '../../json';
import { statusOfEvent, type Facts, type Get } from './sender';

/** Fyren and ATStatus describe incidents, maintenance and components in nearly the same words. */
export function statusPageFacts(get: Get): Facts {
	const componentState = firstText(get('data.newStatus'))?.toLowerCase();
	const componentStatus = componentState === 'operational' ? 'resolved' : 'triggered';
	return {
		id: get('data.id'),
		event: get('event'),
		title: get('data.title', 'data.componentName', 'data.name'),
		summary: get('data.message', 'data.description'),
		severity: get('data.severity', 'data.impact'),
		status: componentState ? componentStatus : statusOfEvent(get('event')),
		occurredAt: get('timestamp'),
		url: get('data.url', 'organization.url'),
	};
}
