const { alertOf, lettersOf, outputsOf, partsOf, textOf } = require('../support/messages');
const { ENDED, OTHER_BODIES, alertOn, expectSaid, groupOf } = require('../support/otherBodies');
const { deliveredOf, newTrigger } = require('../support/triggerWithoutN8n');

const readAs = async (options, body, settings) =>
	(await deliveredOf({ sender: 'custom', options }, [body], settings))[0];

test.each(OTHER_BODIES)('$name reads the same from any output, version and node', async (it) => {
	const ofOldTrigger = [await readAs({}, it.body, { typeVersion: 1.2 })];

	const texts = [...outputsOf(it.body), ofOldTrigger].flatMap(([item, origin]) => [
		...partsOf('plain', [item], 1, origin),
		...lettersOf('plain', item, origin),
	]);

	expectSaid(texts[0].text, it);
	expect(texts.map(({ text }) => text)).toEqual(Array(6).fill(texts[0].text));
});

describe.each([[1.1], [1.2], [1.3], [1.4], [1.5]])('in version %s', (typeVersion) => {
	test.each([
		[{ event: 'incident.resolved' }, 'resolved'],
		[{ action: 'recovered' }, 'resolved'],
		[{ status: 'ok' }, 'resolved'],
		[{ event: 'monitor.down', state: 'up' }, 'resolved'],
		[{ status: 'success', data: { status: 'resolved' } }, 'resolved'],
		...['closed', 'completed', 'up', 'ok', 'cleared', 'recovery'].flatMap((word) => [
			[{ event: `thing.${word}` }, null],
			[{ action: word }, null],
		]),
		[{ status: 'ok', title: 'Health factor 1.02', alert: { state: 'firing' } }, 'triggered'],
		[{ status: 'ok', check: { result: { state: 'down' } } }, 'triggered'],
		[{ status: 'resolved', data: { state: 'firing' } }, 'triggered'],
		[{ status: 'ok', resolved: false }, 'triggered'],
		[{ status: 'firing', resolved: true }, 'triggered'],
		[{ status: 'ok', previousCheck: { status: 'down' } }, 'resolved'],
		[{ status: 'acknowledged', resolved: false }, 'acknowledged'],
		[{ event: 'monitor_recovered' }, 'resolved'],
		[{ type: 'ALERT_RESOLVED' }, 'resolved'],
		[{ type: 'v2.alertResolved' }, 'resolved'],
		[{ event: 'partial-outage-resolved' }, 'resolved'],
		[{ status: 'AUTO_RESOLVED' }, 'resolved'],
		[{ resolved: true }, 'resolved'],
		[{ incident: { is_resolved: true } }, 'resolved'],
		...['alert_not_resolved', 'alert_unresolved', 'node_partly_recovered', 'dns_resolve'].map(
			(event) => [{ event }, 'triggered'],
		),
		[{ status: 'completed' }, null],
		[{ status: 'closed', result: 'lost' }, null],
		[{ status: 'ok', data: { status: 'failed' } }, 'triggered'],
		[{ state: 'closed', status: 'liquidated' }, null],
		[{ event: 'position.liquidated', status: 'closed' }, null],
		[{ event: 'liquidation.completed', status: 'ok' }, null],
	])('%j has the status %s', async (body, status) => {
		expect((await readAs({}, body, { typeVersion })).status).toBe(status);
	});

	test('a group through Custom is told by what fires, and its end by the time it ended', async () => {
		const [ended, firing] = [alertOn('eth-1', { isResolved: true }), alertOn('eth-2')];
		ended.labels.alertname = 'DiskFull';

		expect(
			await readAs({}, groupOf([ended, firing], { commonLabels: {} }), { typeVersion }),
		).toMatchObject({ headline: 'NodeBehind', url: firing.generatorURL });
		expect((await readAs({}, groupOf([ended]), { typeVersion })).occurredAt).toBe(ENDED);
	});
});

test.each([
	[{ resolvedValues: 'Monitor.Up' }, { event: 'monitor.up' }, 'resolved'],
	[{ resolvedValues: 'monitor.up' }, { event: 'price.up' }, null],
	[{ resolvedValues: 'done, closed' }, { action: 'closed' }, 'resolved'],
	[{ resolvedValues: 'done' }, { status: 'closed' }, null],
	[{ resolvedValues: 'done' }, { status: 'resolved' }, 'resolved'],
	[
		{ resolvedValues: '1', statusField: 'heartbeat.status' },
		{ heartbeat: { status: 1 } },
		'resolved',
	],
	[{ resolvedValues: '1', statusField: 'heartbeat.status' }, { heartbeat: { status: 0 } }, null],
	[{ resolvedValues: 'true', statusField: 'healthy' }, { healthy: true }, 'resolved'],
])('with %j, %j has the status %s', async (options, body, status) => {
	expect((await readAs(options, body)).status).toBe(status);
});

test.each([
	[
		{ alert: { name: 'Disk full', status: 'firing', severity: 'critical' } },
		'🔴 Critical\nDisk full',
	],
	[
		{ alert: { name: 'Disk full', status: 'resolved', severity: 'critical' } },
		'✅ Resolved\nDisk full',
	],
	[
		{
			incident: {
				summary: 'CPU is high',
				state: 'open',
				severity: 'Warning',
				condition: { name: 'c/1' },
			},
		},
		'🟡 Warning\nCPU is high',
	],
])(
	'the wrapped alert %j is read, and an old trigger still gives it no key',
	async (body, start) => {
		for (const typeVersion of [1.2, 1.4]) {
			const item = await readAs({}, body, { typeVersion });

			expect(item.key).toBeNull();
			expect(textOf('plain', item).split('\n').slice(0, 2).join('\n')).toBe(start);
		}
	},
);

describe('a form-encoded body', () => {
	const FORM = 'title=Disk+full&severity=critical&host=web%2D1&password=Zq8vN2mL5xR7';
	async function itemOf(body, typeVersion, output = 'normalized') {
		const form = { sender: 'custom', verification: 'token', output };
		const trigger = newTrigger(form, { typeVersion });
		await trigger.post({ body, headers: { Authorization: 'Bearer secret' } });
		return trigger.delivered[0];
	}

	test.each([1.2, 1.4, 1.5])('is read as fields in version %s', async (typeVersion) => {
		const item = await itemOf(FORM, typeVersion);

		expect(item).toMatchObject({
			severity: 'critical',
			key: typeVersion < 1.5 ? null : 'custom:Disk full',
		});
		expect(textOf('plain', item)).toBe('🔴 Critical\nDisk full\nHost: web-1');
	});

	test('is a payload with fields only from version 1.5', async () => {
		expect(await itemOf(FORM, 1.4, 'payload')).toMatchObject({ body: FORM });
		expect(await itemOf('a=1&b=2&b=3', 1.5, 'payload')).toEqual({ a: '1', b: ['2', '3'] });
		expect(await itemOf('payload=%7B%22a%22%3A1%7D', 1.5, 'payload')).toEqual({ a: 1 });
	});

	test.each(['level=error msg=boom', 'aGVsbG8=', 'R&D is down', 'a=1\nb=2'])(
		'%j is none',
		async (body) => {
			expect(await itemOf(body, 1.5, 'payload')).toMatchObject({ body });
		},
	);
});

test('Standard Webhooks takes the named fields too', async () => {
	const options = { titleField: 'a.b', resolvedValues: 'done' };
	const body = { a: { b: 'Found' }, status: 'done' };

	expect(await deliveredOf({ sender: 'standardWebhooks', options }, [body])).toMatchObject([
		{ headline: 'Resolved: Found' },
	]);
});

test.each([
	['a.b.c.d', { 'a.b': { a: 'No', c: { d: 'Found' } }, a: { b: 'No' } }],
	['["a.b"].c', { 'a.b': { c: 'Found' } }],
	['items[1].c', { items: [{}, { c: 'Found' }] }],
	...['c', '0.c', '[0].c', 'body[0].c'].map((path) => [path, [{ c: 'Found' }]]),
])('the path %s reaches into %j', async (titleField, body) => {
	expect((await readAs({ titleField }, body)).title).toBe('Found');
});

test("a list is neither filtered out nor resolved by its first entry's words", async () => {
	const body = [
		{ title: 'Over', status: 'resolved', severity: 'info' },
		{ title: 'Bad', status: 'firing', severity: 'critical' },
	];

	const [item] = await deliveredOf({ sender: 'custom', filters: { severities: ['critical'] } }, [
		body,
	]);

	expect(item).toMatchObject({ headline: '2 events', severity: 'unknown', status: null });
	expect(textOf('plain', item)).toMatch(/✅ Resolved\nOver\n\n🔴 Critical\nBad$/);
});

test('before version 1.3, the normalized fields of a nested body stay as they were', async () => {
	const body = { action: 'started', job: { name: 'release', html_url: 'https://ci.example/7' } };

	expect(await readAs({}, body, { typeVersion: 1.2 })).toMatchObject({
		headline: 'Alert from Custom',
		title: null,
		url: null,
	});
});

test('of a huge body, the telling fields fit one message, which counts the others', () => {
	const filler = Array.from({ length: 300 }, (_, index) => [
		`field${index}`,
		'x'.repeat(index + 1),
	]);
	const body = { ...Object.fromEntries(filler), run: { step: { error: 'Out of gas' } } };

	const parts = partsOf('discord', [outputsOf(body)[1][0]]);

	expect(parts).toHaveLength(1);
	expect(parts[0].text).toMatch(/Error: Out of gas\nNot shown: 281 more fields, in n8n$/);
});

test("a known sender's body in a layout that it never had is shown as it came", async () => {
	const [item] = await deliveredOf({ sender: 'chaos' }, [{ v2: { text: 'Health factor 1.02' } }]);

	expect(textOf('plain', item)).toContain('Text: Health factor 1.02');
});

test('a headline that the user adds to a payload is used', () => {
	const [[item, origin]] = outputsOf({ title: 'Theirs', severity: 'low', host: 'a' });

	expect(partsOf('plain', [{ ...item, headline: 'Mine' }], 1, origin)[0].text).toBe(
		'🔵 Info\nMine',
	);
});

test("the sender's own words stay in a headline", () => {
	const title = 'Resolved: USDC depeg';

	expect(textOf('plain', alertOf(title, { status: 'triggered' }))).toBe(`🔴 Critical\n${title}`);
});
