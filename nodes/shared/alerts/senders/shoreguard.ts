import { readTime } from '../../time';
import { wordOf } from '../severity';
import { asLabel, detailsOf, duration, happened, joined } from '../wording';
import { lookUp, type EventTable } from './eventTable';
import { has, type Get, type Sender } from './sender';

const EVENTS: EventTable = {
	'approval.pending': ['warning', 'triggered', 'approval', 'Approval pending'],
	'approval.escalated': ['error', 'triggered', 'approval', 'Approval escalated'],
	'approval.vote_cast': ['info', 'updated', 'approval', 'Approval vote cast'],
	'approval.quorum_met': ['warning', 'resolved', 'approval', 'Approval quorum met'],
	'approval.approved': ['warning', 'resolved', 'approval', 'Request approved'],
	'approval.rejected': ['warning', 'resolved', 'approval', 'Request rejected'],
	'audit.entry': ['info', 'updated', 'audit', 'Audit entry'],
	'digest.daily': ['info', 'updated', 'digest', 'Daily digest'],
	'gateway.registered': ['info', 'updated', 'gateway', 'Gateway registered'],
	'gateway.unregistered': ['info', 'updated', 'gateway', 'Gateway unregistered'],
	'gateway.unreachable': ['critical', 'triggered', 'gateway', 'Gateway unreachable'],
	'gateway.recovered': ['critical', 'resolved', 'gateway', 'Gateway recovered'],
	'gateway.cert_rotation_failed': ['error', 'triggered', 'cert', 'Certificate rotation failed'],
	'inference.updated': ['info', 'updated', 'inference', 'Inference settings updated'],
	'kill_switch.engaged': ['critical', 'triggered', 'kill_switch', 'Kill switch engaged'],
	'kill_switch.released': ['critical', 'resolved', 'kill_switch', 'Kill switch released'],
	'policy.applied': ['info', 'updated', 'policy', 'Policy applied'],
	'policy.drift_detected': ['warning', 'triggered', 'policy', 'Policy drift detected'],
	'policy.pinned': ['info', 'updated', 'policy', 'Policy pinned'],
	'policy.unpinned': ['info', 'updated', 'policy', 'Policy unpinned'],
	'policy.updated': ['info', 'updated', 'policy', 'Policy updated'],
	'sandbox.created': ['info', 'updated', 'sandbox', 'Sandbox created'],
	'sandbox.deleted': ['info', 'updated', 'sandbox', 'Sandbox deleted'],
	'webhook.test': ['info', 'updated', 'test', 'A test from ShoreGuard'],
};

/** Not so a sandbox's approvals: several can be pending, and each ends by itself. */
const ONE_PER_GATEWAY = ['gateway', 'cert', 'kill_switch'];

const SUMMARY = ['message', 'summary', 'reason'];
const NOT_DETAILS = ['id', 'timestamp', 'seconds_until_expiry', 'next_attempt_at', ...SUMMARY];

function subjectOf(get: Get): string {
	const thing = joined(' of ', get('data.action'), get('data.sandbox', 'data.resource_id'));
	return joined(' on ', thing, get('data.gateway'));
}

export const shoreguard: Sender = {
	name: 'shoreguard',
	label: 'ShoreGuard',
	setUp:
		"In ShoreGuard, go to Admin > Webhooks > Create Webhook. Enter the production URL from 'Webhook URLs' above and choose the channel type generic. It shows the secret once: put it in the credential.",
	authentication: { schemes: [{ header: 'X-Shoreguard-Signature', prefixes: ['sha256='] }] },
	specialFilters: ['ignoreTestEvents'],
	// approval.pending is sent once per connected viewer, all at once but each with its own stamp.
	// A re-created sandbox repeats the content, so that counts only in this second and the next.
	identities(get) {
		const time = get('event') === 'approval.pending' && readTime(get('timestamp'));
		if (!time) return [];
		const second = Math.floor(time.getTime() / 1000);
		return [second, second + 1].map((each) => [each, get('data') ?? null]);
	},
	recognizes: (get) =>
		has(get, 'data') &&
		(has(get, 'event', 'data.gateway') || Object.hasOwn(EVENTS, wordOf(get('event')))),
	facts(get) {
		const { severity, status, topic, words, neverResolves } = lookUp(EVENTS, get('event'));
		const headline = happened(words ?? asLabel(get('event')), subjectOf(get));
		const place = topic === 'audit' ? [get('data.id')] : [get('data.gateway'), get('data.sandbox')];
		return {
			id: get('data.id', 'data.chunk_id'),
			about: [topic, ...place.filter((part) => part !== undefined)],
			neverResolves,
			isKeyGuessed:
				words === undefined || !ONE_PER_GATEWAY.includes(topic) || !has(get, 'data.gateway'),
			event: get('event'),
			headline,
			title: headline,
			summary: get(...SUMMARY.map((field) => `data.${field}`)),
			severity,
			status,
			details: [
				['Certificate expires in', duration(get('data.seconds_until_expiry'))],
				['Next attempt', readTime(get('data.next_attempt_at'))?.toISOString()],
				['Changes', get('data.diff_summary.total')],
				...detailsOf(get('data'), ...NOT_DETAILS),
			],
			occurredAt: get('timestamp'),
			isTest: get('event') === 'webhook.test',
		};
	},
};
