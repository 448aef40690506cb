const { duplicateKeys } = require('../../nodes/ChaosWebhookTrigger/duplicates/hashes');
const { severityOf } = require('../../nodes/shared/alerts/severity');
const { normalize } = require('../../nodes/shared/alerts/normalize');
const { asItem, readPayload } = require('../../nodes/shared/alerts/payload');
const { SENDERS } = require('../../nodes/shared/alerts/senders');
const { getterOf } = require('../../nodes/shared/alerts/senders/sender');
const { fc, forAll } = require('../support/property');
const { SENDER_SAMPLES } = require('../support/senderSamples');

const senderNamed = (name) => SENDERS.find((sender) => sender.name === name);
const normalized = (name, payload) => normalize(senderNamed(name), payload);

function areDuplicates(name, ...payloads) {
	const [first, second] = payloads.map((payload) =>
		duplicateKeys(senderNamed(name), getterOf(payload), Buffer.from(JSON.stringify(payload))),
	);
	return first.keys.some((key) => second.keys.includes(key));
}

test('every sender has a sample, which the tests in a real n8n deliver', () => {
	expect(new Set(SENDER_SAMPLES.map(({ sender }) => sender))).toEqual(
		new Set(SENDERS.map(({ name }) => name)),
	);
});

test.each([
	['critical', ['critical', 'HIGH', 'fatal', 'P1', 'SEV-0']],
	['error', ['Error', 'major', 'p2']],
	['warning', ['warning', ' medium ', 'minor', 'warn', 'P3']],
	['info', ['info', 'low', 'P4', 'P5']],
	['unknown', ['P9', '', null, 3, {}, 'constructor']],
])('%s stands for %j', (severity, words) => {
	expect(words.map(severityOf)).toEqual(words.map(() => severity));
});

test.each([
	['shoreguard', { event: 'webhook.test' }, { event: 'sandbox.created' }],
	['fyren', { event: 'test' }, { event: 'incident.created' }],
	['opsknight', { data: { id: 'test-incident-id' } }, { data: { id: 'inc-1' } }],
])("%s's test event is told from a real one", (name, test, real) => {
	expect([test, real].map((payload) => normalized(name, payload).isTest)).toEqual([true, false]);
});

describe.each(SENDERS)('$name', ({ name, label, mayRepeatBody }) => {
	test('gives a headline, and nulls, for a payload that it does not know', () => {
		expect(normalized(name, [1])).toEqual({
			...Object.fromEntries(
				[
					'id',
					'key',
					'event',
					'title',
					'summary',
					'status',
					'chain',
					'subscriptionId',
					'occurredAt',
					'url',
				].map((key) => [key, null]),
			),
			sender: name,
			headline: `Alert from ${label}`,
			details: [],
			severity: 'unknown',
			isTest: false,
			payload: [1],
		});
	});

	test('gives text or null, whatever the payload holds', () => {
		const key = fc.constantFrom(
			'id',
			'event',
			'data',
			'timestamp',
			'title',
			'incident',
			'type',
			'date',
		);
		forAll(fc.object({ key, values: [fc.jsonValue({ maxDepth: 0 })] }), (payload) => {
			const { id, event, title, summary, occurredAt, url, headline, details } = normalized(
				name,
				payload,
			);
			expect(headline).toMatch(/^\S.*$/);
			for (const detail of details)
				expect(detail).toEqual({ label: expect.any(String), value: expect.any(String) });
			for (const value of [id, event, title, summary, occurredAt, url]) {
				expect(value === null || typeof value === 'string').toBe(true);
			}
			if (!mayRepeatBody) expect(areDuplicates(name, payload, payload)).toBe(true);
		});
	});

	test('never merges events that lack an ID', () => {
		const event = { event: 'incident.created', event_type: 'monitor.down', id: '' };
		expect(areDuplicates(name, { ...event, note: 1 }, { ...event, note: 2 })).toBe(false);
	});
});

describe('what counts as a duplicate', () => {
	const at = (seconds) => new Date(1_777_629_600_000 + seconds * 1000).toISOString();
	const fyren = (seconds, title = 'Down') => ({
		event: 'e',
		timestamp: at(seconds),
		data: { title },
	});
	const seenty = (id, type = 'monitor.down', details) => ({
		event_type: type,
		timestamp: at(0),
		resource: { id },
		details,
	});
	const pingara = (event, seconds, id = 'm1') => ({
		event,
		timestamp: at(seconds),
		monitor: { id },
		incident: { id: 'i1' },
	});
	const pending = (seconds, version) => ({
		event: 'approval.pending',
		timestamp: at(seconds),
		data: { gateway: 'g', sandbox: 's', draft_version: version },
	});

	test.each([
		['chaos', 'one ID, read meanwhile', { id: 'a' }, { id: 'a', readState: 'read' }, true],
		[
			'coinact',
			'two alerts on one market event',
			{ title: 'A', event: { id: 1 } },
			{ title: 'B', event: { id: 1 } },
			false,
		],
		['fyren', 'other content', fyren(0), fyren(0, 'Up'), false],
		['seenty', 'two monitors in one second', seenty('a'), seenty('b'), false],
		[
			'seenty',
			'two findings on one resource',
			seenty('a', 'finding.created', 1),
			seenty('a', 'finding.created', 2),
			false,
		],
		[
			'pingara',
			'a rebuilt retry',
			pingara('incident.created', 0),
			pingara('incident.created', 30),
			true,
		],
		[
			'pingara',
			'two updates of an incident',
			pingara('incident.updated', 0),
			pingara('incident.updated', 30),
			false,
		],
		[
			'pingara',
			'two certificates',
			pingara('ssl.expiring', 0),
			pingara('ssl.expiring', 0, 'm2'),
			false,
		],
		['shoreguard', 'one approval, two viewers', pending(0, 1), pending(1, 1), true],
		['shoreguard', 'a re-created sandbox', pending(0, 1), pending(2, 1), false],
		[
			'pingara',
			'an incident that ends twice',
			pingara('incident.resolved', 0),
			pingara('incident.resolved', 30),
			false,
		],
		['kaplaix', 'one body with no time in it', { state: 'down' }, { state: 'down' }, false],
		['shoreguard', 'two drafts', pending(0, 1), pending(0, 2), false],
	])('%s: %s', (name, _, first, second, expected) => {
		expect(areDuplicates(name, first, second)).toBe(expected);
	});
});

test.each([
	[Buffer.from('\uFEFF{"a":"Zürich 東京"}\r\n'), { a: 'Zürich 東京' }],
	[Buffer.from('[1]'), { body: [1] }],
	[Buffer.from('ping'), { body: 'ping', warning: 'The body is not valid JSON' }],
	[Buffer.from(''), { body: '', warning: 'The body is not valid JSON' }],
	[Buffer.from([0xe9]), { bodyBase64: '6Q==', warning: 'The body is not UTF-8 text' }],
])('a signed body %# is delivered whole', (body, item) => {
	expect(asItem(readPayload(body).payload)).toEqual(item);
});

test("keys keep the form in which users' databases hold them", () => {
	const keysOf = (payload) =>
		duplicateKeys(senderNamed('chaos'), getterOf(payload), Buffer.from(JSON.stringify(payload)))
			.keys;

	expect(keysOf({ id: 'ta-1' })).toEqual(['gLJDqkuoo80I5tbexrRoo_-WocRwka_seFbTIekyPpE']);
	expect(keysOf({})).toEqual(['r0c438MYWljKJevcrJAQ4ZXj-VHBntaHBhIIEO4kq7k']);
});
