// One entry per form that a sender's deliveries take. `sign` is written from the sender's
// description of its scheme, and shares nothing with the verifier.
const { createHmac } = require('node:crypto');
const chaosAlert = require('../../examples/sample-alert.json');

const hmac = (secret, text, encoding = 'hex') =>
	createHmac('sha256', secret).update(text).digest(encoding);

const inHeader =
	(header, prefix = '') =>
	(secret, body) => ({ [header]: prefix + hmac(secret, body) });

const withTime = (lead, body) => Buffer.concat([Buffer.from(lead), Buffer.from(body)]);

const timestamped =
	(family) =>
	(secret, body, now = Date.now()) => ({
		[`${family}-Signature`]: `sha256=${hmac(secret, withTime(`${now}.`, body))}`,
		[`${family}-Timestamp`]: String(now),
	});

const standardWebhook =
	(family) =>
	(secret, body, now = Date.now()) => {
		const [id, time] = [`msg_${hmac('', body).slice(0, 12)}`, Math.floor(now / 1000)];
		return {
			[`${family}-id`]: id,
			[`${family}-timestamp`]: String(time),
			[`${family}-signature`]: `v1,${hmac(secret, withTime(`${id}.${time}.`, body), 'base64')}`,
		};
	};

const LOGINS = {
	bearer: (secret) => ({ Authorization: `Bearer ${secret}` }),
	basic: (secret) => ({ Authorization: `Basic ${btoa(`user:${secret}`)}` }),
};

const TIME = '2026-05-01T10:00:00.000Z';
const NOTHING = { id: null, event: null, title: null, summary: null, url: null, status: null };

function samples(sender, payload, facts, forms, parameters) {
	const common = { sender, severity: 'unknown', occurredAt: TIME, isTest: false, payload };
	return Object.entries(forms).map(([form, sign]) => ({
		name: `${sender} (${form})`,
		sender,
		parameters,
		payload,
		sign,
		signsTime: form.includes('signed time'),
		signsNothing: ['header', 'bearer', 'basic'].includes(form),
		isGroup: 'alerts' in payload,
		normalized: { ...NOTHING, ...common, ...facts },
	}));
}

const incident = { id: 'inc-1', title: 'API down', description: 'No answer', urgency: 'HIGH' };
const incidentFacts = { id: 'inc-1', title: 'API down', summary: 'No answer' };

const firing = {
	status: 'firing',
	labels: { alertname: 'ApiDown', instance: 'api-1', severity: 'critical' },
	startsAt: TIME,
	fingerprint: 'f1',
};
const group = { status: 'firing', alerts: [firing] };
const firingFacts = {
	id: 'f1',
	event: 'ApiDown',
	title: 'ApiDown on api-1',
	severity: 'critical',
	status: 'triggered',
	payload: { ...firing, group: { status: 'firing' } },
};

/** A body that runs only once, for Custom's other proofs. */
const customSamples = (forms, { options, ...parameters }) =>
	samples(
		'custom',
		{ title: 'Vault drained', timestamp: TIME },
		{ title: 'Vault drained', status: 'triggered' },
		forms,
		{ ...parameters, options: { ...options, identicalBodiesAreDuplicates: true } },
	);

const thenText = (body, text) => Buffer.concat([Buffer.from(body), Buffer.from(text)]);

const SENDER_SAMPLES = [
	samples(
		'chaos',
		chaosAlert,
		{
			id: 'ta-60a5a3feae3b',
			event: 'price_change',
			title: 'ETH price above $4,000',
			summary: 'ETH has crossed your $4,000 threshold, currently at $4,125.',
			severity: 'warning',
			status: 'triggered',
			occurredAt: '2026-03-17T14:30:00.000Z',
		},
		{ hex: inHeader('X-Chaos-Signature') },
	),
	samples(
		'coinact',
		{
			title: 'Large order',
			content: 'BTC bought',
			event: { id: 'e1', marketEventType: 'MARKET_ORDER', currency: 'BTC', date: 1777629600 },
		},
		{
			id: 'e1',
			event: 'MARKET_ORDER',
			title: 'Large order',
			summary: 'BTC bought',
			severity: 'info',
			status: 'triggered',
		},
		{ hex: inHeader('X-Signature') },
	),
	samples(
		'seenty',
		{
			event_type: 'monitor.down',
			timestamp: '2026-05-01T10:00:00Z',
			resource: { type: 'monitor', id: 'inc-1', name: 'API down' },
			details: { error: 'No answer' },
			severity: 'high',
			dashboard_url: 'https://example.com/m/1',
		},
		{
			...incidentFacts,
			event: 'monitor.down',
			severity: 'critical',
			status: 'triggered',
			url: 'https://example.com/m/1',
		},
		{ hex: inHeader('X-Seenty-Signature') },
	),
	samples(
		'kaplaix',
		{ id: 'k1', summary: 'Spend limit', level: 'Medium', state: 'ack', timestamp: TIME },
		{ id: 'k1', title: 'Spend limit', severity: 'warning', status: 'acknowledged' },
		{
			'signed time'(secret, body, now = Date.now()) {
				const time = Math.floor(now / 1000);
				return {
					'x-kaplaix-signature': `t=${time},v1=${hmac(secret, withTime(`${time}.`, body))}`,
				};
			},
		},
	),
	samples(
		'shoreguard',
		{
			event: 'webhook.test',
			timestamp: '2026-05-01T10:00:00.000000+00:00',
			data: { message: 'Hi' },
		},
		{
			event: 'webhook.test',
			title: 'A test from ShoreGuard',
			summary: 'Hi',
			severity: 'info',
			status: 'updated',
			isTest: true,
		},
		{ prefixed: inHeader('X-Shoreguard-Signature', 'sha256=') },
	),
	samples(
		'fyren',
		{
			event: 'incident.resolved',
			timestamp: TIME,
			organization: { name: 'Example' },
			data: { title: 'API down', severity: 'major', message: 'Fixed' },
		},
		{
			event: 'incident.resolved',
			title: 'API down',
			summary: 'Fixed',
			severity: 'error',
			status: 'resolved',
		},
		{ prefixed: inHeader('X-Fyren-Signature', 'sha256=') },
	),
	samples(
		'atstatus',
		{ event: 'incident.updated', timestamp: TIME, data: { id: 7, title: 'Slow', impact: 'MINOR' } },
		{ id: '7', event: 'incident.updated', title: 'Slow', severity: 'warning', status: 'updated' },
		{ hex: inHeader('X-Webhook-Signature'), prefixed: inHeader('X-Webhook-Signature', 'sha256=') },
	),
	samples(
		'opsknight',
		{ event: 'incident.created', timestamp: TIME, data: incident },
		{ ...incidentFacts, event: 'incident.created', severity: 'critical', status: 'triggered' },
		{
			'status page': inHeader('X-Webhook-Signature', 'sha256='),
			'status page, signed time': timestamped('X-Webhook'),
		},
	),
	samples(
		'opsknight',
		{ event: { type: 'acknowledged', timestamp: TIME }, incident },
		{ ...incidentFacts, event: 'acknowledged', severity: 'critical', status: 'acknowledged' },
		{
			service: (secret, body) => ({
				'X-OpsKnight-Signature': `sha256=${hmac(secret, body)}`,
				'X-OpsKnight-Timestamp': '1777629600000',
			}),
			'service, signed time': timestamped('X-OpsKnight'),
		},
	),
	samples(
		'pingara',
		{
			event: 'incident.created',
			timestamp: TIME,
			monitor: { id: 'm1', name: 'API down' },
			incident: { id: 'inc-1', errorMessage: 'No answer' },
		},
		{ ...incidentFacts, event: 'incident.created', severity: 'critical', status: 'triggered' },
		{
			header: (secret) => ({ 'X-Pingara-Secret': secret }),
			...LOGINS,
		},
	),
	samples(
		'standardWebhooks',
		{ type: 'job.failed', timestamp: TIME, data: { title: 'Backup', severity: 'P2' } },
		{ event: 'job.failed', title: 'Backup', severity: 'error', status: 'triggered' },
		{ 'signed time': standardWebhook('webhook'), 'Svix, signed time': standardWebhook('svix') },
	),
	samples(
		'custom',
		{ action: 'closed', number: 3 },
		{ status: null, occurredAt: null, headline: 'Closed' },
		{ "GitHub's scheme": inHeader('X-Hub-Signature-256', 'sha256=') },
		{
			signatureHeader: 'X-Hub-Signature-256',
			signaturePrefix: 'sha256=',
			options: { identicalBodiesAreDuplicates: true },
		},
	),
	samples(
		'custom',
		{ meta: { uuid: 'u1' }, title: 'Disk full', severity: 'low', timestamp: TIME },
		{ id: 'u1', title: 'Disk full', severity: 'info', status: 'triggered' },
		{
			'base64, signed time': (secret, body, now = Date.now()) => ({
				'X-Mac': hmac(secret, withTime(`v0:${now}:`, body), 'base64'),
				'X-Time': String(now),
			}),
		},
		{
			signatureHeader: 'X-Mac',
			signatureEncoding: 'base64',
			options: {
				idField: 'meta.uuid',
				timestampHeader: 'X-Time',
				timestampFormat: 'v0:{timestamp}:{body}',
			},
		},
	),
	samples('alertmanager', group, firingFacts, LOGINS),
	samples('grafana', group, firingFacts, {
		hex: inHeader('X-Grafana-Alerting-Signature'),
		bearer: LOGINS.bearer,
	}),
	samples(
		'grafana',
		group,
		firingFacts,
		{
			'signed time'(secret, body, now = Date.now()) {
				const time = String(Math.floor(now / 1000));
				const signature = hmac(secret, withTime(`${time}:`, body));
				return { 'X-Grafana-Alerting-Signature': signature, 'X-Time': time };
			},
		},
		{ options: { timestampHeader: 'X-Time' } },
	),
	customSamples(LOGINS, { verification: 'token' }),
	customSamples({ header: (secret) => ({ Authorization: secret }) }, { verification: 'header' }),
	customSamples(
		{ "Alchemy's scheme": inHeader('X-Alchemy-Signature') },
		{ signatureHeader: 'X-Alchemy-Signature' },
	),
	customSamples(
		{
			"OpenZeppelin Monitor's scheme, signed time": (secret, body, now = Date.now()) => ({
				'X-Signature': hmac(secret, thenText(body, String(now))),
				'X-Timestamp': String(now),
			}),
		},
		{
			signatureHeader: 'X-Signature',
			options: { timestampHeader: 'X-Timestamp', timestampFormat: '{body}{timestamp}' },
		},
	),
	customSamples(
		{
			"Tenderly's scheme"(secret, body, now = Date.now()) {
				const date = new Date(now).toUTCString();
				return { 'X-Tenderly-Signature': hmac(secret, thenText(body, date)), Date: date };
			},
		},
		{ signatureHeader: 'X-Tenderly-Signature', options: { signedHeader: 'Date' } },
	),
].flat();

/** Where nothing is signed, all that can be wrong is the secret. */
const tampered = ({ signsNothing, sign }, { body, headers }) =>
	signsNothing ? { body, headers: sign('wrong') } : { body: `${body} `, headers };

module.exports = { SENDER_SAMPLES, hmac, tampered };
