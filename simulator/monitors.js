// Made-up alerts of two senders that are not Chaos, for the demo.
const { createHmac } = require('node:crypto');

/**
 * @typedef {object} Problem
 * @property {string} host
 * @property {string} severity
 * @property {string} team empty for none
 * @property {string} beganAt
 * @property {string} [endedAt]
 */

/** @typedef {(problem: Problem, secret: string) => { body: string, headers: Record<string, string> }} Monitor */

/** @type {Monitor} */
function alertmanager({ host, severity, team, beganAt, endedAt }, secret) {
	const status = endedAt ? 'resolved' : 'firing';
	const labels = {
		alertname: 'MadeUpOutage',
		instance: host,
		...(severity !== 'unknown' && { severity }),
		...(team && { team }),
	};
	const alert = {
		status,
		labels,
		annotations: { summary: 'The demo made this alert up.' },
		startsAt: beganAt,
		endsAt: endedAt ?? '0001-01-01T00:00:00Z',
		fingerprint: Buffer.from(host + beganAt).toString('hex'),
	};
	return {
		body: JSON.stringify({ version: '4', receiver: 'n8n', status, alerts: [alert] }),
		headers: { Authorization: `Bearer ${secret}` },
	};
}

/** @type {Monitor} */
function seenty({ host, severity, beganAt, endedAt }, secret) {
	const body = JSON.stringify({
		event_type: endedAt ? 'monitor.up' : 'monitor.down',
		severity,
		timestamp: endedAt ?? beganAt,
		resource: { id: `${host}-${beganAt}`, name: `Made-up ${host}` },
	});
	const signature = createHmac('sha256', secret).update(body).digest('hex');
	return { body, headers: { 'X-Seenty-Signature': signature } };
}

/** By the name that the trigger has for each. */
const MONITORS = new Map(Object.entries({ alertmanager, seenty }));

module.exports = { MONITORS };
