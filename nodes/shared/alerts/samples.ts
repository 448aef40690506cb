// Made-up alerts in each sender's shape, so that there are fields to drag before a real one comes.
import type { JsonRecord } from '../json';
import { normalize, type Normalized } from './normalize';
import type { Sender } from './senders/sender';

const NAME = 'Sample API';
const TITLE = 'Sample: the API is not answering';
const NOTE = 'This alert is made up, so that you can build your workflow.';

const generic = (timestamp: string): JsonRecord => ({
	id: 'sample-1',
	type: 'alert.triggered',
	timestamp,
	title: TITLE,
	description: NOTE,
	severity: 'critical',
	status: 'firing',
});

const incident = { title: TITLE, status: 'investigating', severity: 'major', message: NOTE };

const groupAlert = (startsAt: string): JsonRecord => ({
	status: 'firing',
	labels: { alertname: 'SampleApiDown', instance: 'api-1', severity: 'critical', team: 'sample' },
	annotations: { summary: TITLE, description: NOTE },
	startsAt,
	endsAt: '0001-01-01T00:00:00Z',
	generatorURL: 'https://example.com/',
	fingerprint: 'sample-1',
	group: {
		receiver: 'n8n',
		status: 'firing',
		groupLabels: { alertname: 'SampleApiDown' },
		truncatedAlerts: 0,
	},
});

const PAYLOADS: Record<string, ((timestamp: string) => JsonRecord) | undefined> = {
	chaos: (time) => ({
		id: 'ta-sample',
		userId: 'sample',
		subscriptionId: 'ua-sample',
		alert: { alert_type: 'price_change', asset: 'ETH', target_price: 3000, condition: 'below' },
		chain: 'ethereum',
		severity: 'warning',
		title: 'Sample: ETH price below $3,000',
		summary: NOTE,
		evidence: {
			dataPoints: [
				{ label: 'Current Price', value: '2950.25', unit: 'USD' },
				{ label: 'Threshold', value: '3000', unit: 'USD' },
			],
			chartData: null,
			sourceLinks: null,
		},
		transactionContext: null,
		readState: 'unread',
		archived: false,
		triggeredAt: time,
		createdAt: time,
	}),
	alertmanager: groupAlert,
	grafana: groupAlert,
	atstatus: (timestamp) => ({
		event: 'incident.created',
		timestamp,
		statusPage: { id: 1, name: 'Sample', slug: 'sample' },
		data: { id: 1, ...incident, components: [NAME], startedAt: timestamp },
	}),
	coinact: (time) => ({
		title: 'Sample: a large order on ETH/USD',
		content: NOTE,
		text: NOTE,
		event: {
			id: 'sample-1',
			marketEventType: 'MARKET_ORDER',
			currency: 'ETH',
			date: Math.floor(Date.parse(time) / 1000),
			parameters: [{ parameterId: 'amountUsd', value: 2_500_000 }],
		},
	}),
	fyren: (timestamp) => ({
		event: 'incident.created',
		timestamp,
		organization: { name: 'Sample' },
		data: { ...incident, affectedComponents: [NAME] },
	}),
	opsknight: (timestamp) => ({
		event: 'incident.created',
		timestamp,
		data: {
			id: 'sample-1',
			title: TITLE,
			description: NOTE,
			status: 'OPEN',
			urgency: 'HIGH',
			priority: 'P1',
			service: { id: 'sample', name: NAME },
			assignee: null,
			createdAt: timestamp,
		},
	}),
	pingara: (timestamp) => ({
		event: 'incident.created',
		timestamp,
		monitor: { id: 'sample', name: NAME, url: 'https://example.com/', status: 'down' },
		incident: {
			id: 'sample-1',
			status: 'investigating',
			startedAt: timestamp,
			errorType: 'timeout',
			errorMessage: NOTE,
		},
		organization: { id: 'sample', name: 'Sample' },
	}),
	seenty: (timestamp) => ({
		event_type: 'monitor.down',
		timestamp,
		organization_id: 'sample',
		resource: { type: 'monitor', id: 'sample', name: NAME, url: 'https://example.com/' },
		details: { status: 'down', status_code: 503, error: NOTE },
		severity: 'high',
		dashboard_url: 'https://example.com/',
	}),
	shoreguard: (timestamp) => ({
		event: 'approval.pending',
		timestamp,
		data: {
			sandbox: 'Sample',
			gateway: 'sample',
			draft_version: 1,
			total_pending: 1,
			summary: NOTE,
		},
	}),
};

/** Unlike a sender's test event it keeps its severity, so that it takes a real alert's route. */
export function sampleOf(sender: Sender): Normalized {
	const payload = (PAYLOADS[sender.name] ?? generic)(new Date().toISOString());
	return { ...normalize(sender, { ...payload, isTest: true }), isTest: true };
}
