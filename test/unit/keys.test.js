// Which alerts are one problem, and how sure that is. The grades are model-labelled.
const { findAlert } = require('../../nodes/shared/message/read/alertItem');
const { textOf } = require('../support/messages');
const { SENDER_EVENTS } = require('../support/senderEvents');
const { deliveredOf } = require('../support/triggerWithoutN8n');

const asPayload = (sender, body, named = {}) =>
	findAlert(body, { sender, named, ownFields: Object.keys(body) }).alert;

const itemOf = async (sender, body, options = {}, typeVersion = 1.4) =>
	(await deliveredOf({ sender, options }, [body], { typeVersion }))[0];

const kuma = (id) => ({ monitor: { id, name: 'Shop' }, heartbeat: { status: 0 }, msg: 'Down' });
const disk = { title: 'Disk almost full', host: 'web-1', status: 'firing' };

test.each([
	[{ ...disk, dedup_key: 'k' }, {}, 'known'],
	[{ ...disk, alert_id: 'rule', fingerprint: 'f' }, {}, 'known'],
	[{ event: { event_type: 'incident.triggered', data: { id: 'Q1' } } }, {}, 'known'],
	[kuma(7), { title: 'monitor.name' }, 'known'],
	[disk, { keyFields: ['title', 'host'] }, 'known'],
	[disk, {}, 'guessed'],
	[disk, { title: 'title' }, 'guessed'],
	[{ ...disk, id: 1 }, {}, 'guessed'],
	[{ ...disk, alert_id: 'rule' }, {}, 'guessed'],
	[{ type: 'job.failed', data: { id: 1 } }, {}, 'guessed'],
	[{ monitor: 'Shop', status: 'up' }, {}, 'guessed'],
	[disk, { keyFields: ['host', 'mount'] }, 'guessed'],
])('the key of %j, with %j, is %s', (body, named, grade) => {
	expect(asPayload('custom', body, named).keyGrade).toBe(grade);
});

test.each([
	['fyren', ['rpc'], ['incident', 'past', 'work', 'new']],
	['atstatus', ['incident', 'work', 'api'], []],
	['seenty', ['up', 'ssl', 'incident'], ['finding']],
	['pingara', ['outage', 'slow', 'pause', 'ssl'], ['new']],
	['opsknight', ['t'], []],
	['shoreguard', ['gateway', 'cert', 'kill'], ['approval', 'policy', 'new']],
	['chaos', ['a'], []],
])('%s names %j, and %j are guesses', (sender, known, guessed) => {
	const gradesOf = (things) =>
		SENDER_EVENTS[sender]
			.filter(({ about }) => things.includes(about))
			.map(({ payload }) => asPayload(sender, payload).keyGrade);

	expect(new Set(gradesOf(known))).toEqual(new Set(['known']));
	expect(gradesOf(guessed).filter((grade) => grade !== 'guessed')).toEqual([]);
});

test('two monitors of one name are two problems, and so are values that would run together', () => {
	const keyOf = (body, named) => asPayload('custom', body, named).key;
	const [byName, byBoth] = [{ title: 'monitor.name' }, { keyFields: ['a', 'b'] }];

	expect(keyOf(kuma(1), byName)).not.toBe(keyOf(kuma(2), byName));
	expect(keyOf({ a: 'x:b=y', b: 'z' }, byBoth)).not.toBe(keyOf({ a: 'x', b: 'y:b=z' }, byBoth));
});

test("an old trigger keeps Pingara's incident as its key, and a message still knows the monitor", async () => {
	const down = (id) => ({ event: 'incident.created', monitor: { id: 'm' }, incident: { id } });

	const items = [await itemOf('pingara', down('i1')), await itemOf('pingara', down('i2'))];

	expect(items.map(({ key }) => key)).toEqual(['pingara:incident:i1', 'pingara:incident:i2']);
	expect(items[0]).not.toHaveProperty('keyGrade');
	expect(items.map((item) => findAlert(item).alert)).toMatchObject(
		Array(2).fill({ key: 'pingara:incident:m', keyGrade: 'known' }),
	);
});

test.each(
	[
		[
			'pingara',
			{ event: 'incident.created', monitor: { id: 'm' }, incident: { id: 'i' } },
			{},
			'incident:i',
			'incident:m',
		],
		[
			'fyren',
			{ event: 'component.status_changed', data: { componentName: 'RPC', monitorId: 'm' } },
			{},
			'component:RPC',
			'component:RPC:m',
		],
		['custom', { alert_id: 'rule', fingerprint: 'f' }, {}, 'rule', 'f'],
		['custom', kuma(7), { titleField: 'monitor.name' }, 'Shop', 'Shop:7'],
		['custom', disk, { keyFields: 'host, status' }, 'host=web-1:status=firing'],
		['custom', disk, { keyFields: 'host, mount' }, 'Disk almost full'],
		[
			'chaos',
			{ id: 'a', subscriptionId: 's' },
			{ keyFields: 'subscriptionId' },
			'subscriptionId=s',
		],
	].map(([sender, body, options, old, now = old]) => ({ sender, body, options, old, now })),
)(
	'$sender with $options gives $old up to version 1.4, and $now from 1.5',
	async ({ sender, body, options, old, now }) => {
		const keyIn = async (version) => (await itemOf(sender, body, options, version)).key;

		expect([await keyIn(1.1), await keyIn(1.4), await keyIn(1.5)]).toEqual(
			[old, old, now].map((key) => `${sender}:${key}`),
		);
	},
);

test('a key that the user set is known, and a guess stays one in a sub-workflow', async () => {
	const item = await itemOf('custom', disk);
	const byTitleField = await itemOf('custom', disk, { titleField: 'host' });
	const gradeOf = (json) => findAlert(json).alert.keyGrade;

	expect(gradeOf({ ...item, key: 'web-1' })).toBe('known');
	expect(gradeOf({ ...item, key: `${item.key}:web-1` })).toBe('known');
	expect(gradeOf(item)).toBe('guessed');
	expect(gradeOf(byTitleField)).toBe('guessed');
	expect(gradeOf({ key: item.key, headline: 'Disk', severity: 'error' })).toBe('guessed');
});

test('a hand-made alert and a test have no key to go by', () => {
	const gradeOf = (more) => findAlert({ headline: 'Hi', severity: 'info', ...more }).alert.keyGrade;

	expect(gradeOf({})).toBe('none');
	expect(gradeOf({ key: 'k', isTest: true })).toBe('none');
	expect(gradeOf({ status: 'resolved' })).toBe('guessed');
});

describe('in one message', () => {
	const at = (minute) => `2026-05-01T10:0${minute}:00Z`;
	const orderOf = async (options, bodies, ...others) => {
		const items = await deliveredOf({ sender: 'custom', options }, bodies);
		return textOf('plain', ...items, ...others).match(/(?<=^Note: ).*|^Chaos.*/gm);
	};
	const alert = (note, status, severity, more) => ({ ...disk, note, status, severity, ...more });

	test('alerts that only share a title stay as they came, whatever their times', async () => {
		const bodies = [
			alert('a', 'resolved', 'info', { timestamp: at(3) }),
			alert('b', 'firing', 'warning', { title: 'Other' }),
			alert('c', 'firing', 'critical', { timestamp: at(1) }),
		];

		expect(await orderOf({}, bodies)).toEqual(['a', 'b', 'c']);
	});

	test('a known alert does not overtake a guessed one of its sender, but that of another may', async () => {
		const bodies = [
			alert('a', 'resolved', 'info'),
			alert('b', 'firing', 'error', { dedup_key: 1 }),
		];
		const ofChaos = { id: 1, title: 'Chaos says', severity: 'critical', subscriptionId: 's' };

		expect(await orderOf({}, bodies, ofChaos)).toEqual(['Chaos says', 'a', 'b']);
	});

	test('known problems are put worst first, each in the order of its times', async () => {
		const bodies = [
			alert('a ends', 'resolved', 'info', { dedup_key: 'a', timestamp: at(2) }),
			alert('b begins', 'firing', 'warning', { dedup_key: 'b' }),
			alert('a begins', 'firing', 'critical', { dedup_key: 'a', timestamp: at(1) }),
		];

		expect(await orderOf({}, bodies)).toEqual(['b begins', 'a begins', 'a ends']);
	});
});
