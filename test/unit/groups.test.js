const { textOf } = require('../support/messages');
const { ENDED, STARTED, alertOn, groupOf } = require('../support/otherBodies');
const { MINUTE, Timeline } = require('../support/timeline');
const { deliveredOf, newTrigger } = require('../support/triggerWithoutN8n');

const [A, B, C] = ['a', 'b', 'c'].map((name) => alertOn(name));
const ended = (alert) => ({ ...alert, status: 'resolved', endsAt: ENDED });
const mild = alertOn('mild', { severity: 'warning' });

/** The headlines that each delivery gives, one after another. */
async function runsOf(parameters, ...groups) {
	const trigger = newTrigger({ sender: 'alertmanager', ...parameters });
	const runs = [];
	for (const group of groups) {
		expect(await trigger.send(Array.isArray(group) ? groupOf(group) : group)).toBe(200);
		const headlines = trigger.delivered.splice(0).map(({ headline }) => headline);
		runs.push(headlines.join(', ').replaceAll('NodeBehind on ', ''));
	}
	return runs;
}

test.each(['alertmanager', 'grafana'])(
	'each alert from %s is an item of its own',
	async (sender) => {
		expect(await deliveredOf({ sender }, [groupOf([ended(A), mild])])).toMatchObject([
			{
				key: `${sender}:of-a`,
				status: 'resolved',
				severity: 'critical',
				occurredAt: ENDED,
				url: A.generatorURL,
			},
			{
				key: `${sender}:of-mild`,
				status: 'triggered',
				severity: 'warning',
				occurredAt: STARTED,
				url: mild.generatorURL,
			},
		]);
	},
);

test("as Payload, an alert has its group's fields, but not Grafana's text about the others", async () => {
	const { alerts, ...group } = groupOf([A, B]);

	const items = await deliveredOf({ sender: 'grafana', output: 'payload' }, [
		{ ...group, alerts, title: '[FIRING:2]', message: 'a and b' },
	]);

	expect(items).toEqual(alerts.map((alert) => ({ ...alert, group })));
});

test('a changed group runs only what changed, and a reminder all that fires', async () => {
	expect(await runsOf({}, [A], [A, B], [A, B], [ended(A), B], [B])).toEqual([
		'a',
		'b',
		'a, b',
		'Resolved: a',
		'b',
	]);
});

test('an alert that fires again with its old start is news', async () => {
	expect(await runsOf({}, [A, B], [ended(A), B], [A, B, C])).toEqual([
		'a, b',
		'Resolved: a',
		'a, c',
	]);
});

describe('of two replicas', () => {
	const from =
		(name, more) =>
		(...alerts) =>
			groupOf(alerts, { externalURL: `http://${name}:9093`, ...more });
	const [one, two] = [from('one'), from('two')];
	const told = async (...groups) => (await runsOf({}, ...groups)).filter(Boolean);

	test('one that lags repeats nothing, whatever it takes for the end', async () => {
		const later = { ...ended(A), endsAt: '2026-08-03T05:45:07.000Z' };

		expect(await told(one(A), one(ended(A)), two(A), two(later))).toEqual(['a', 'Resolved: a']);
		expect(await told(one(A, B), two(A), two(A, B))).toEqual(['a, b']);
	});

	test('a comeback is told once, also by the one that is left', async () => {
		const story = [[A], [ended(A)], [A]];
		const [ofOne, ofTwo] = [one, two].map((replica) => story.map((alerts) => replica(...alerts)));

		expect(await told(...ofOne, ...ofTwo)).toEqual(['a', 'Resolved: a', 'a']);
		expect(await told(...ofOne.slice(0, 2), ...ofTwo)).toEqual(['a', 'Resolved: a', 'a']);
	});

	test('each reminder is told once', async () => {
		expect(await told(one(A), two(A), two(A), one(A), one(A))).toEqual(['a', 'a', 'a']);
	});

	test('the same is news again after ten minutes', async () => {
		const trigger = newTrigger({ sender: 'alertmanager' });
		await trigger.send(one(A));
		const now = performance.now();
		const clock = jest.spyOn(performance, 'now').mockReturnValue(now + 10 * MINUTE);
		await trigger.send(two(A)).finally(() => clock.mockRestore());

		expect(trigger.delivered).toHaveLength(2);
	});

	test('the second runs if n8n failed to store the first', async () => {
		const trigger = newTrigger({ sender: 'alertmanager' });

		await Promise.all([trigger.send(one(A), { failsToStore: true }), trigger.send(two(A))]);
		await trigger.send(one(A));

		expect(trigger.delivered.map(({ payload }) => payload.group.externalURL)).toEqual([
			'http://two:9093',
		]);
	});

	test('that cannot be told apart, the last word is still true', async () => {
		expect((await told([A], [ended(A)], [A], [ended(A)])).at(-1)).toBe('Resolved: a');
	});

	test('that say why they send, only a reminder repeats an alert', async () => {
		const because = (notification_reason) => from('same', { notification_reason });
		const [first, again] = [because('first notification'), because('repeat interval elapsed')];

		expect(await runsOf({}, first(A), first(A), again(A))).toEqual(['a', '', 'a']);
		expect(
			await runsOf(
				{ filters: { statuses: ['triggered'] } },
				first(A, B),
				because('some alerts resolved')(ended(A), B),
				because('new alerts added')(A, B),
			),
		).toEqual(['a, b', '', 'a']);
	});
});

test('filters apply to each alert, and a change that they hide repeats nothing', async () => {
	const filters = { severities: ['critical'] };

	expect(await runsOf({ filters }, [A], [A, mild], [A, mild], [A, ended(mild)])).toEqual([
		'a',
		'',
		'a',
		'',
	]);
});

test('with Allow Duplicates, every alert of every delivery runs', async () => {
	const cut = groupOf([A, B], { truncatedAlerts: 1 });

	expect(await runsOf({ options: { allowDuplicates: true } }, [A], cut)).toEqual(['a', 'a, b']);
});

test('alerts that the sender left out are told of, also when no other runs', async () => {
	const cut = (alert, truncatedAlerts) => groupOf([alert], { truncatedAlerts });
	const leftOut = 'The sender left out 2 alerts of a group';

	expect(await runsOf({}, cut(A, 1), cut(A, 2), cut(A, 2))).toEqual(['a', leftOut, 'a']);
	expect(await runsOf({ filters: { severities: ['critical'] } }, cut(mild, 2))).toEqual([leftOut]);
});

test('a delivery that n8n failed to store runs when it is sent again', async () => {
	const trigger = newTrigger({ sender: 'alertmanager' });

	expect(await trigger.send(groupOf([ended(A), B]), { failsToStore: true })).toBe(500);
	expect(await trigger.send(groupOf([ended(A), B]))).toBe(200);

	expect(trigger.delivered).toHaveLength(2);
});

test("Grafana's test pages nobody, and a body from a template is still told", async () => {
	const test = { ...A, labels: { alertname: 'TestAlert', instance: 'Grafana' } };

	const items = await deliveredOf({ sender: 'grafana' }, [
		groupOf([test]),
		{ firing: 'Gas is high' },
	]);

	expect(items[0]).toMatchObject({ isTest: true, severity: 'info' });
	expect(textOf('plain', items[1])).toContain('Firing: Gas is high');
});

test('the last word on an alert that is back with its old start is that it fires', async () => {
	const items = await deliveredOf(
		{ sender: 'alertmanager' },
		[[A], [ended(A)], [A]].map((alerts) => groupOf(alerts)),
	);
	const line = new Timeline({}, '2026-08-03T06:00:00Z');

	for (const item of items) line.arrive(item).pass(MINUTE);

	const banners = ['🔴 Critical', '✅ Resolved', '🔴 Critical'];
	expect(line.texts.map((text) => text.split('\n')[0])).toEqual(banners);
	expect(textOf('plain', ...items).match(/^(🔴|✅).*/gm)).toEqual(banners);
});

async function messageOf(sender, ...alerts) {
	const [item] = await deliveredOf({ sender }, [groupOf(alerts)]);
	return { item, text: textOf('plain', item) };
}

describe('when an alert ends', () => {
	const warning = (instance) => ({
		...alertOn(instance, { severity: 'warning' }),
		fingerprint: 'w',
	});

	test('and its warning still fires, that is no good news', async () => {
		const { item, text } = await messageOf('alertmanager', ended(A), warning('a'));

		expect(item).toMatchObject({ status: 'resolved', severity: 'critical' });
		expect(text).toMatch(/^🟡 Warning · Still firing\nNodeBehind on a: the critical alert ended/);
		expect(text).not.toMatch(/resolved/i);
	});

	test('nor does the first line of a digest count it as resolved', async () => {
		const group = groupOf([ended(A), warning('a'), ended(B)]);
		const items = await deliveredOf({ sender: 'alertmanager' }, [group]);

		const { texts } = new Timeline().arrive(...items);

		for (const text of [texts[0], textOf('plain', ...items)]) {
			expect(text.split('\n')[0]).toBe('3 alerts: 2 warning, 1 resolved');
		}
	});

	test("another host's warning changes nothing, and the description is marked as old", async () => {
		const { text } = await messageOf('alertmanager', ended(A), warning('b'));

		expect(text).toMatch(/^✅ Resolved\nNodeBehind on a\nWhen it fired: a is 40 blocks behind/);
	});
});

describe('from Grafana', () => {
	const because = (reason, alert) => ({
		...alert,
		annotations: { ...alert.annotations, grafana_state_reason: reason },
	});
	const own = (alertname) => ({ ...A, labels: { alertname, rulename: 'NodeBehind' } });

	test.each([
		[own('DatasourceNoData'), 'No data for NodeBehind'],
		[own('DatasourceError'), 'Query failed for NodeBehind'],
		[because('NoData', A), 'No data for NodeBehind on a'],
		[because('MissingSeries', ended(A)), 'No more data for NodeBehind on a'],
		[because('RuleDeleted', ended(A)), 'Rule deleted for NodeBehind on a'],
	])(
		'an alert without data claims neither the problem nor its end: %#',
		async (alert, headline) => {
			const { text } = await messageOf('grafana', alert);

			expect(text.split('\n')[1]).toBe(headline);
			expect(text).not.toMatch(/✅|resolved|blocks behind/i);
		},
	);

	test.each([
		[
			"[ var='A' labels={a=1, b=[2]} value=97.5 ], [ var='C' labels={} value=1 ]",
			'Value A: 97.5\nValue C: 1',
		],
		["[ metric='load' labels={} value=12 ]", 'Value load: 12'],
		['97 per cent', 'Value: 97 per cent'],
	])('the values in %s are shown', async (valueString, lines) => {
		expect((await messageOf('grafana', { ...A, values: null, valueString })).text).toContain(lines);
	});
});
