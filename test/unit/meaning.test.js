const { SENDER_EVENTS, expectLabelled } = require('../support/senderEvents');
const { deliveredOf } = require('../support/triggerWithoutN8n');

const OLD = { typeVersion: 1.1 };
const CRITICAL = { severities: ['critical'] };
const payloadsOf = (sender) => SENDER_EVENTS[sender].map(({ payload }) => payload);
const passing = async (sender, filters, payloads, settings) =>
	(await deliveredOf({ sender, filters }, payloads, settings)).map(({ headline }) => headline);

let clock = 0;
const change = (previousStatus, newStatus) => ({
	event: 'component.status_changed',
	timestamp: new Date(1.8e12 + 60_000 * clock++).toISOString(),
	data: { componentName: 'RPC', previousStatus, newStatus },
});

test.each(Object.keys(SENDER_EVENTS))('every event of %s is labelled', async (sender) => {
	expectLabelled(SENDER_EVENTS[sender], await deliveredOf({ sender }, payloadsOf(sender)));
});

test('details leave out links and tokens that act', async () => {
	const data = {
		sandbox: 'bot',
		approve_url: 'https://example.com/vote?key=1',
		voteToken: 'k'.repeat(32),
		token: 'LINK',
	};
	const [{ details }] = await deliveredOf({ sender: 'shoreguard' }, [
		{ event: 'approval.pending', data },
	]);

	expect(details).toEqual([
		{ label: 'Sandbox', value: 'bot' },
		{ label: 'Token', value: 'LINK' },
	]);
});

test('Custom reads the fields that the user names, before the common ones', async () => {
	const options = {
		titleField: 'check.name',
		severityField: 'check.rank',
		statusField: 'check.now',
	};
	const payload = {
		title: 'No',
		level: 'low',
		state: 'up',
		check: { name: 'Disk', rank: 'P1', now: 'firing' },
	};

	expect(await deliveredOf({ sender: 'custom', options }, [payload])).toMatchObject([
		{ title: 'Disk', severity: 'critical', status: 'triggered' },
	]);
});

test('the Statuses filter passes the chosen ones, and one that cannot be read', async () => {
	const payloads = ['down', 'up', 'ack', 'wobbly'].map((state) => ({ name: state, state }));

	expect(await passing('custom', { statuses: ['resolved'] }, payloads)).toEqual([
		'Resolved: up',
		'wobbly',
	]);
});

describe.each([[OLD], [{ typeVersion: 1.2 }]])('with %j, a resolution', (version) => {
	test('passes the filter that its problem passed, although it eased first', async () => {
		const payloads = [
			change('operational', 'major_outage'),
			change('major_outage', 'degraded'),
			change('degraded', 'operational'),
		];

		expect(await passing('fyren', CRITICAL, payloads, version)).toEqual([
			'RPC: major outage',
			'RPC: degraded',
			'RPC: operational again',
		]);
	});

	test('passes although it states a mild severity of its own', async () => {
		const [down, up] = payloadsOf('seenty');

		expect(
			await passing('seenty', CRITICAL, [down, { ...up, severity: 'low' }], version),
		).toHaveLength(2);
	});

	test('is left out with its problem, also after a worse one', async () => {
		const payloads = ['major_outage', 'degraded'].flatMap((state) => [
			change('operational', state),
			change(state, 'operational'),
		]);

		expect(await passing('fyren', CRITICAL, payloads, version)).toHaveLength(2);
	});
});

test('in 1.2, a resolution passes when its problem began out of sight, but planned work does not', async () => {
	const planned = payloadsOf('fyren').find(({ event }) => event === 'maintenance.completed');

	expect(await passing('fyren', CRITICAL, [change('degraded', 'operational'), planned])).toEqual([
		'RPC: operational again',
	]);
});

test('a severity that cannot be read passes in 1.2 only', async () => {
	const payloads = [{ title: 'Odd', severity: 'purple' }];

	expect(await passing('chaos', CRITICAL, payloads)).toEqual(['Odd']);
	expect(await passing('chaos', CRITICAL, payloads, OLD)).toEqual([]);
});

test.each([
	['an outage, which was unknown', 'fyren', 'unknown', change('operational', 'major_outage')],
	['P1, which was unknown', 'custom', 'unknown', { priority: 'P1' }],
	['a word of the sender', 'custom', 'p1', { priority: 'P1' }],
	['a test, which was critical', 'opsknight', 'critical', payloadsOf('opsknight').at(-1)],
	['a sender whose filter was hidden', 'pingara', 'info', payloadsOf('pingara')[0]],
])('a saved 1.1 filter still passes %s', async (_, sender, severity, payload) => {
	const filters = { severities: [severity] };

	expect(await passing(sender, filters, [payload], OLD)).toHaveLength(1);
});
