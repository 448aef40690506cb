// What Grafana says beside Alertmanager's format: a query's values, and alerts that are not about them.
import { firstText, isRecord } from '../../json';
import { wordOf } from '../severity';
import { joined, type DetailSource, type Found } from '../wording';
import type { Facts, Get } from './sender';

/** As in "[ var='A' labels={host=a} value=97 ], [ var='B' … ]". Older releases write "metric". */
function valuesInText(text: string): DetailSource[] {
	const values = text.split(/(?<=\]), (?=\[ )/).map((entry): DetailSource => {
		const name = /^\[ (?:var|metric)='([^']*)'/.exec(entry)?.[1];
		return [joined(' ', 'Value', name), / value=(\S+) \]$/.exec(entry)?.[1]];
	});
	return values.every(([, value]) => value !== undefined) ? values : [['Value', text]];
}

export function valuesOf(get: Get): DetailSource[] {
	const values = get('values');
	if (isRecord(values) && Object.keys(values).length > 0)
		return Object.entries(values).map(([name, value]) => [`Value ${name}`, value]);
	const text = firstText(get('valueString'));
	return text === null ? [] : valuesInText(text.trim());
}

const NO_DATA = 'No data for';
const QUERY_FAILED = 'Query failed for';

const OWN_ALERTS = new Map([
	['DatasourceNoData', NO_DATA],
	['DatasourceError', QUERY_FAILED],
]);

/** By `grafana_state_reason`. With any of these, the rule's condition was not checked. */
const REASONS = new Map([
	['nodata', NO_DATA],
	['error', QUERY_FAILED],
	['missingseries', 'No more data for'],
	['paused', 'Rule paused for'],
	['ruledeleted', 'Rule deleted for'],
	['updated', 'Rule changed for'],
]);

/**
 * For an alert that fires or ends because Grafana cannot see. The rule's summary would be false beside it.
 * @param titleOf gives a rule's name with the alert's place
 */
export function factsWithoutData(get: Get, titleOf: (name: Found) => string): Facts | undefined {
	const name = get('labels.alertname');
	const isEnd = get('status') === 'resolved';
	const own = OWN_ALERTS.get(firstText(name) ?? '');
	const reason = REASONS.get(wordOf(get('annotations.grafana_state_reason')).split(',')[0]);
	if (own) {
		const title = `${own} ${titleOf(get('labels.rulename') ?? 'a rule')}`;
		return { title, headline: isEnd ? `Resolved: ${title}` : title, summary: null };
	}
	if (!reason) return undefined;
	const headline = `${reason} ${titleOf(name)}`;
	if (!isEnd) return { headline, summary: null };
	const summary = 'Grafana ended this alert without seeing a recovery.';
	return { headline, summary, status: 'updated' };
}
