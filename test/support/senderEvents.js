// Every event that a sender documents or has in its source, in that shape, with made-up values.
// What each should mean is model-labelled.
const chaosAlert = require('../../examples/sample-alert.json');

let clock = Date.parse('2026-05-01T10:00:00Z');
const nextTime = () => new Date((clock += 60_000)).toISOString();

/** Events with the same `about` must share a key, and no others may. */
const event = (payload, meaning, about, headline, details = {}) => {
	const [severity, status] = meaning.split(' ');
	return { payload, about, details, expected: { severity, status, headline } };
};

const envelope = (name, data) => ({ event: name, timestamp: nextTime(), data });
const component = (previousStatus, newStatus, naming = { componentName: 'RPC' }) =>
	envelope('component.status_changed', { ...naming, previousStatus, newStatus });
const incident = (name, status, severity, title = 'RPC errors') =>
	envelope(`incident.${name}`, { title, status, severity, affectedComponents: ['RPC', 'Web'] });
const [START, END] = ['2026-05-03T01:00:00.000Z', '2026-05-03T02:00:00.000Z'];
const maintenance = (name) =>
	envelope(`maintenance.${name}`, {
		title: 'Resync',
		scheduledStartAt: START,
		scheduledEndAt: END,
	});

const seenty = (type, severity, details) => ({
	event_type: type,
	timestamp: nextTime(),
	resource: { id: 'r1', name: 'Keeper' },
	severity,
	details,
});
const pingara = (name, more) => ({
	event: name,
	timestamp: nextTime(),
	monitor: { id: 'm1', name: 'Keeper' },
	...more,
});
const outage = (more) => ({ incident: { id: 'i1', ...more } });
const certificate = (daysUntilExpiry) => ({ ssl: { daysUntilExpiry, expiresAt: END } });

const ticket = { id: 't1', title: 'Oracle stale', urgency: 'MEDIUM', service: { name: 'Feeds' } };
const service = (type) => ({ event: { type, timestamp: nextTime() }, incident: ticket });

const gateway = (name, more) => envelope(name, { gateway: 'eu', ...more });
const sandbox = (name, more) => gateway(name, { sandbox: 'bot', ...more });

const grouped = (status, ...severities) => ({
	status,
	groupKey: 'g1',
	commonLabels: { alertname: 'Gas high' },
	alerts: severities.map((severity) => ({ status, labels: { severity } })),
});
const paged = (type, status) => ({
	event: {
		id: `e-${type}`,
		event_type: `incident.${type}`,
		data: { id: 'Q1', title: 'Bridge', status, priority: { summary: 'P2' } },
	},
});

// prettier-ignore
const SENDER_EVENTS = {
	chaos: [
		event(chaosAlert, 'warning triggered', 'a', 'ETH price above $4,000', { 'Current Price': '4125.50 USD', Threshold: '4000 USD' }),
	],
	coinact: [
		event({ title: 'Big order', event: { id: 'e1', marketEventType: 'MARKET_ORDER', parameters: [{ parameterId: 'amountUsd', value: 9 }] } }, 'info triggered', 'a', 'Big order', { 'Amount USD': '9' }),
	],
	fyren: [
		event(incident('created', 'investigating', 'critical'), 'critical triggered', 'incident', 'Incident created: RPC errors', { Affects: 'RPC, Web' }),
		event(incident('updated', 'identified', 'major'), 'error updated', 'incident', 'Incident updated: RPC errors', { State: 'Identified' }),
		event(incident('updated', 'resolved', 'major'), 'error resolved', 'incident', 'Incident resolved: RPC errors'),
		event(incident('resolved', 'resolved', 'major'), 'error resolved', 'incident', 'Incident resolved: RPC errors'),
		event(incident('created', 'resolved', 'minor', 'Last night'), 'warning resolved', 'past', 'Incident resolved: Last night'),
		event(maintenance('scheduled'), 'info updated', 'work', 'Maintenance scheduled: Resync', { Starts: START, Ends: END }),
		event(maintenance('started'), 'info updated', 'work', 'Maintenance started: Resync'),
		event(maintenance('completed'), 'info resolved', 'work', 'Maintenance completed: Resync'),
		event(component('operational', 'degraded'), 'warning triggered', 'rpc', 'RPC: degraded'),
		event(component('degraded', 'major_outage'), 'critical triggered', 'rpc', 'RPC: major outage', { 'Old state': 'Degraded', 'New state': 'Major outage' }),
		event(component('major_outage', 'partial_outage'), 'error updated', 'rpc', 'RPC: partial outage'),
		event(component('partial_outage', 'operational'), 'critical resolved', 'rpc', 'RPC: operational again'),
		event(component('operational', 'maintenance'), 'info updated', 'rpc', 'RPC: maintenance'),
		event(envelope('test', { message: 'Hello' }), 'info updated', 'test', 'A test from Fyren'),
		event(envelope('quota.exceeded', { name: 'Monitors' }), 'unknown triggered', 'new', 'Quota exceeded: Monitors'),
	],
	atstatus: [
		event(envelope('incident.created', { id: 1, title: 'Slow', impact: 'PARTIAL', components: [{ id: 2, name: 'API' }] }), 'error triggered', 'incident', 'Incident created: Slow', { Affects: 'API' }),
		event(envelope('incident.resolved', { id: 1, title: 'Was slow', severity: 'minor' }), 'error resolved', 'incident', 'Incident resolved: Was slow'),
		event(envelope('maintenance.scheduled', { id: 1, title: 'Resync', windowStart: START }), 'info updated', 'work', 'Maintenance scheduled: Resync', { Starts: START }),
		event(component('OPERATIONAL', 'MAJOR_OUTAGE', { id: 1, name: 'API', uptimePercent: 99.5 }), 'critical triggered', 'api', 'API: major outage', { Uptime: '99.5%' }),
		event(envelope('component.created', { id: 1, name: 'API' }), 'info updated', 'api', 'Component created: API'),
		event(envelope('component.deleted', { id: 1, name: 'API' }), 'info updated', 'api', 'Component deleted: API'),
	],
	seenty: [
		event(seenty('monitor.down', 'high', { status_code: 503 }), 'critical triggered', 'up', 'Monitor down: Keeper', { 'Status code': '503' }),
		event(seenty('monitor.up'), 'critical resolved', 'up', 'Monitor up again: Keeper'),
		event(seenty('ssl.expiring', 'medium'), 'warning triggered', 'ssl', 'SSL certificate expires soon: Keeper'),
		event(seenty('incident.created', 'high'), 'critical triggered', 'incident', 'Incident created: Keeper'),
		event(seenty('incident.acknowledged', 'high'), 'critical acknowledged', 'incident', 'Incident acknowledged: Keeper'),
		event(seenty('incident.resolved', 'high'), 'critical resolved', 'incident', 'Incident resolved: Keeper'),
		event(seenty('finding.created', 'low'), 'info triggered', 'finding', 'Security finding: Keeper'),
	],
	pingara: [
		event(pingara('incident.created', outage()), 'critical triggered', 'outage', 'Monitor down: Keeper'),
		event(pingara('incident.updated', outage()), 'critical updated', 'outage', 'Incident updated: Keeper'),
		event(pingara('incident.resolved', outage({ duration: 720 })), 'critical resolved', 'outage', 'Monitor up again: Keeper', { Lasted: '12 minutes' }),
		event(pingara('monitor.degraded'), 'warning triggered', 'slow', 'Monitor degraded: Keeper'),
		event(pingara('monitor.recovered'), 'warning resolved', 'slow', 'Monitor recovered: Keeper'),
		event(pingara('monitor.paused'), 'info updated', 'pause', 'Monitor paused: Keeper'),
		event(pingara('monitor.resumed'), 'info updated', 'pause', 'Monitor resumed: Keeper'),
		event(pingara('ssl.expiring', certificate(30)), 'warning triggered', 'ssl', 'SSL certificate expires in 30 days: Keeper', { 'Days left': '30' }),
		event(pingara('ssl.expiring', certificate(1)), 'error triggered', 'ssl', 'SSL certificate expires in 1 day: Keeper'),
		event(pingara('domain.expiring'), 'unknown triggered', 'new', 'Domain expiring: Keeper'),
	],
	opsknight: [
		event(service('triggered'), 'warning triggered', 't', 'Incident triggered: Oracle stale', { Service: 'Feeds' }),
		event(service('warning'), 'warning updated', 't', 'SLA at risk: Oracle stale'),
		event(service('acknowledged'), 'warning acknowledged', 't', 'Incident acknowledged: Oracle stale'),
		event(service('updated'), 'warning updated', 't', 'Incident updated: Oracle stale'),
		event(service('resolved'), 'warning resolved', 't', 'Incident resolved: Oracle stale'),
		event(envelope('incident.created', ticket), 'warning triggered', 't', 'Incident created: Oracle stale'),
		event(envelope('incident.snoozed', ticket), 'warning updated', 't', 'Incident snoozed: Oracle stale'),
		event(envelope('incident.suppressed', ticket), 'warning updated', 't', 'Incident suppressed: Oracle stale'),
		event(envelope('incident.created', { id: 'test-incident-id', title: 'Test', urgency: 'HIGH' }), 'info updated', 'test', 'A test from OpsKnight: Test'),
	],
	shoreguard: [
		event(sandbox('approval.pending', { draft_version: 1 }), 'warning triggered', 'approval', 'Approval pending: bot on eu'),
		event(sandbox('approval.vote_cast', { votes: 1 }), 'info updated', 'approval', 'Approval vote cast: bot on eu', { Votes: '1' }),
		event(sandbox('approval.escalated'), 'error triggered', 'approval', 'Approval escalated: bot on eu'),
		event(sandbox('approval.quorum_met'), 'warning resolved', 'approval', 'Approval quorum met: bot on eu'),
		event(sandbox('approval.approved'), 'warning resolved', 'approval', 'Request approved: bot on eu'),
		event(sandbox('approval.rejected'), 'warning resolved', 'approval', 'Request rejected: bot on eu'),
		...['created', 'deleted'].map((what) => event(sandbox(`sandbox.${what}`), 'info updated', 'sandbox', `Sandbox ${what}: bot on eu`)),
		...['applied', 'updated', 'pinned', 'unpinned'].map((what) => event(sandbox(`policy.${what}`), 'info updated', 'policy', `Policy ${what}: bot on eu`)),
		event(sandbox('policy.drift_detected'), 'warning triggered', 'policy', 'Policy drift detected: bot on eu'),
		...['registered', 'unregistered'].map((what) => event(gateway(`gateway.${what}`), 'info updated', 'gateway', `Gateway ${what}: eu`)),
		event(gateway('gateway.unreachable'), 'critical triggered', 'gateway', 'Gateway unreachable: eu'),
		event(gateway('gateway.recovered'), 'critical resolved', 'gateway', 'Gateway recovered: eu'),
		event(gateway('gateway.cert_rotation_failed', { seconds_until_expiry: 172_800 }), 'error triggered', 'cert', 'Certificate rotation failed: eu', { 'Certificate expires in': '2 days' }),
		event(gateway('kill_switch.engaged'), 'critical triggered', 'kill', 'Kill switch engaged: eu'),
		event(gateway('kill_switch.released'), 'critical resolved', 'kill', 'Kill switch released: eu'),
		event(gateway('inference.updated'), 'info updated', 'inference', 'Inference settings updated: eu'),
		event(gateway('audit.entry', { id: 4, action: 'sandbox.delete', resource_id: 'bot' }), 'info updated', 'audit', 'Audit entry: sandbox.delete of bot on eu'),
		event(envelope('digest.daily', {}), 'info updated', 'digest', 'Daily digest'),
		event(envelope('webhook.test', {}), 'info updated', 'test', 'A test from ShoreGuard'),
		event(gateway('disk.full'), 'unknown triggered', 'new', 'Disk full: eu'),
	],
	custom: [
		event(grouped('firing', 'warning', 'critical'), 'critical triggered', 'gas', 'Gas high'),
		event(grouped('resolved', 'critical'), 'critical resolved', 'gas', 'Resolved: Gas high'),
		event({ name: 'Node', state: 'down', level: 'fatal' }, 'critical triggered', 'node', 'Node'),
		event({ name: 'Node', state: 'up', level: 'warn' }, 'warning resolved', 'node', 'Resolved: Node'),
		event(paged('triggered', 'triggered'), 'error triggered', 'paged', 'Bridge'),
		event(paged('acknowledged', 'acknowledged'), 'error acknowledged', 'paged', 'Acknowledged: Bridge'),
	],
};

/** Checks the normalized alerts that one sender's events became. */
function expectLabelled(events, alerts) {
	const labels = alerts.map(({ details, ...alert }) => ({
		...alert,
		details: Object.fromEntries(details.map(({ label, value }) => [label, value])),
	}));
	const firstWithSame = (values) => values.map((value) => values.indexOf(value));

	expect(labels).toMatchObject(
		events.map(({ expected, details }) => ({ ...expected, details, key: expect.any(String) })),
	);
	expect(firstWithSame(alerts.map(({ key }) => key))).toEqual(
		firstWithSame(events.map(({ about }) => about)),
	);
}

module.exports = { SENDER_EVENTS, expectLabelled };
