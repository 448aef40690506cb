// Days pass in seconds here: the schedule is sped up, and the simulator gives one answer a run.
const { waitFor } = require('../../scripts/host/server');
const { assumedEvents } = require('../../simulator/chat');

const CHAT = 'POST /v1/chat/stream';
const [SAVINGS, TRADING] = ['1', '2'].map((digit) => `0x${digit.repeat(40)}`);

const { table, text } = assumedEvents;
const answer = (headers, ...rows) => ({ events: [table(null, headers, rows)] });
const holdings = (...rows) => answer(['Wallet', 'Symbol', 'Quantity'], ...rows);
const loan = (value) => answer(['Wallet', 'Protocol', 'Health Factor'], [SAVINGS, 'Aave', value]);
const DOWN = { status: 500, body: { error: { message: 'Down for the night' } } };

const CHANGES = {
	days: [
		holdings([SAVINGS, 'ETH', 2.5], [SAVINGS, 'USDC', 1200], [TRADING, 'ARB', 400]),
		{
			events: [
				text(
					'| Token | Address | Balance |\n|-|-|-|\n| arb | 0x2222…2222 | 400.00 |\n| USDC | 0x1111…1111 | 1.2K |\n| ETH | | 2.51 ETH |',
				),
			],
		},
		DOWN,
		holdings([SAVINGS, 'ETH', 1], [SAVINGS, 'USDC', 1200]),
		holdings([SAVINGS, 'ETH', 1], [TRADING, 'ARB', 400]),
	],
	told: [
		/Now watching Quantity in 3 rows/,
		/Not read, which does not mean empty: \S+ on \w+[^]*1 change in Quantity[^]*\nETH 2\.5 → 1 \(−60%\)/,
		/USDC is no longer listed \(was 1,200\)/,
	],
};

const LIMIT = {
	days: [
		loan(1.6),
		loan(1.21),
		answer(['Protocol', 'Address', 'HF', 'Risk'], ['AAVE', '0x1111...1111', '1.31', 'High']),
		loan('1.29'),
		loan('N/A'),
		DOWN,
		{ events: [text('I could not find a loan.')] },
		loan(1.5),
	],
	told: [
		/^🔴 Critical\n0x1111…1111 · Aave: health factor 1\.21, below 1\.3 \(was 1\.6\)/,
		/^🔴 Critical\nHealth factor cannot be read/,
		/^✅ Resolved\n.*is back at 1\.5/,
	],
};

/** Publishes the workflow, and expects exactly the story's messages. */
async function expectDays(n8n, channels, workflow, { days, told }) {
	const { nodes } = await n8n.api.get(workflow);
	const schedule = nodes.find(({ type }) => type.endsWith('scheduleTrigger'));
	schedule.parameters.rule.interval = [{ field: 'seconds', secondsInterval: 2 }];
	// A second try would use up the next day's answer.
	for (const node of nodes) delete node.retryOnFail;
	await n8n.api.call(`PATCH /workflows/${workflow.id}`, { nodes });
	n8n.chaos.reset();
	n8n.chaos.script(CHAT, ...days, { ...days.at(-1), times: Infinity });
	channels.messages.length = 0;

	await n8n.api.publish(workflow);
	await waitFor(
		'two quiet days after the last',
		() => n8n.chaos.requests.length > days.length + 2 && channels.messages.length >= told.length,
		90,
	).finally(() => n8n.api.unpublish(workflow));

	expect(channels.messages.map((message) => message.text)).toEqual(
		told.map((words) => expect.stringMatching(words)),
	);
}

module.exports = { SAVINGS, TRADING, CHANGES, LIMIT, expectDays };
