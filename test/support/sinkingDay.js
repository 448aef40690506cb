// A day on which a loan on Aave sinks, with the message that each run is to send.
const { post } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { node, urlOf } = require('../../scripts/host/workflow');

const onAave = (healthFactor) => ({
	data: { userMarketState: { healthFactor, debt: '48210.55123456' } },
});

const RUNS = [
	[onAave('1.6')],
	[onAave('1.412345678901234567')],
	[
		onAave('1.293456789012345678'),
		/^🟡 Warning\nTreasury on Aave: health factor 1\.29, below 1\.3 \(was 1\.41\)\nDebt: 48,211\n/,
	],
	[
		onAave('1.142'),
		/^🟡 Warning\n.*1\.14, still below 1\.3 \(was 1\.29\)\nReminder\. The warning began .* ago/,
	],
	[onAave('1.0213'), /^🔴 Critical\n.*health factor 1\.02, now below 1\.1 \(was 1\.14\)/],
	[onAave('1.12'), /^🔴 Critical\n.*1\.12, not yet back at 1\.15 \(was 1\.02\)\nReminder/],
	[502],
	[
		502,
		/^🔴 Critical\nTreasury on Aave: health factor cannot be read\n.*\nA step failed: [^.]*\nIt was last read as 1\.12/,
	],
	[502, /^🔴 Critical\n.*still cannot be read, after/],
	[onAave('1.21'), /^🟡 Warning\n.*has eased to 1\.21, still below 1\.3/],
	[onAave('1.36'), /^✅ Resolved\n.*is back at 1\.36, no longer below 1\.3/],
	[onAave('1.28'), /^🟡 Warning\n.*1\.28, below 1\.3 \(was 1\.36\)/],
	[onAave(null), /^✅ Resolved\n.*no health factor to watch any more \(was 1\.28\)/],
	[onAave('-1')],
	[onAave('1.05'), /^🔴 Critical\n.*health factor 1\.05, below 1\.1\n/],
];

/** A request stands in for the schedule, and every run is late enough for a reminder. */
async function expectSinkingDay(n8n, channels, workflow, aave) {
	const { nodes } = await n8n.api.get(workflow);
	const schedule = nodes.find(({ type }) => type.endsWith('scheduleTrigger'));
	const form = {
		httpMethod: 'POST',
		path: workflow.id,
		responseMode: 'lastNode',
		responseData: 'noData',
	};
	Object.assign(schedule, node('webhook', form, { name: schedule.name }));
	const { options } = nodes.find(({ type }) => type.endsWith('chaosWatch')).parameters;
	expect(options.remindMinutes).toBe(60);
	options.remindMinutes = 0.0001;
	for (const each of nodes) delete each.retryOnFail;
	await n8n.api.call(`PATCH /workflows/${workflow.id}`, { nodes });
	await n8n.api.publish(workflow);
	channels.messages.length = 0;

	for (const [reply, words] of RUNS) {
		aave.play(reply);
		await post(urlOf(n8n.url, schedule), { body: '{}' });
		if (!words) continue;
		await waitFor('a message', () => channels.messages.length > 0);
		expect(channels.messages.splice(0).map(({ text }) => text)).toEqual([
			expect.stringMatching(words),
		]);
	}
	await n8n.api.unpublish(workflow);
}

module.exports = { onAave, expectSinkingDay };
