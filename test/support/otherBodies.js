// Bodies in the shapes that other senders use, with made-up values.
const ADDRESSES = ['a', 'b'].map((digit) => `0x${digit.repeat(40)}`);
const HASH = `0x${'c'.repeat(64)}`;

const [STARTED, ENDED] = ['2026-08-03T04:10:00.000Z', '2026-08-03T05:45:00.000Z'];

/** One alert of Alertmanager's. */
const alertOn = (instance, { isResolved, severity = 'critical', startsAt = STARTED } = {}) => ({
	status: isResolved ? 'resolved' : 'firing',
	labels: { alertname: 'NodeBehind', instance, severity },
	annotations: { summary: `${instance} is 40 blocks behind` },
	startsAt,
	endsAt: isResolved ? ENDED : '0001-01-01T00:00:00Z',
	generatorURL: `https://prometheus.example/${instance}`,
	fingerprint: `of-${instance}`,
});

const groupOf = (alerts, more) => ({
	receiver: 'n8n',
	status: alerts.some(({ status }) => status === 'firing') ? 'firing' : 'resolved',
	alerts,
	groupLabels: { alertname: 'NodeBehind' },
	commonLabels: { alertname: 'NodeBehind' },
	groupKey: '{}:{alertname="NodeBehind"}',
	truncatedAlerts: 0,
	...more,
});

/** Each with the lines that its message must have, in this order, and maybe what it must not. */
// prettier-ignore
const OTHER_BODIES = [
	['a mixed group', groupOf([alertOn('eth-1', { isResolved: true }), alertOn('eth-2')]),
		['2 alerts: 1 critical, 1 resolved', '🔴 Critical', 'NodeBehind on eth-2', 'prometheus.example/eth-2', '✅ Resolved', 'NodeBehind on eth-1', 'Began: 3 Aug 2026, 06:10', '3 Aug 2026, 07:45', 'prometheus.example/eth-1']],
	['a cut group', groupOf([alertOn('eth-1')], { truncatedAlerts: 7 }), ['eth-1', '7 more alerts of this group']],
	['a liquidation', { event: 'liquidation.completed', severity: 'critical', title: 'Vault 7 was liquidated' },
		['🔴 Critical', 'Vault 7 was liquidated']],
	['a price that is up', { event: 'price.up', severity: 'warning', title: 'BTC gained 9%' }, ['🟡 Warning', 'BTC gained 9%']],
	["a flat body with Pingara's field names", { event: 'down', monitor: 'bridge', severity: 'critical', title: 'The bridge is down' },
		['🔴 Critical', 'The bridge is down', 'Monitor: bridge']],
	["a body with a status page's field names", { event: 'maintenance.completed', data: { title: 'Upgrade', result: 'rolled back' } },
		['Upgrade', 'Result: rolled back']],
	['a body with an error of its own', { error: 'Out of gas', message: 'Keeper stopped' }, ['Keeper stopped', 'Error: Out of gas'], /step failed/],
	['a changed key', { type: 'key.changed', note: 'Use n-7654321 now', data: { apiKey: 'n-7654321', endpoint: 'wss://ops:w-7654321@node.example/ws' } },
		['Key changed', 'wss://node.example/ws', 'Use [hidden] now'], /7654321/],
	['a failed job', { action: 'completed', workflow_job: { name: 'release', status: 'completed', conclusion: 'failure', html_url: 'https://ci.example/7' }, sender: { name: 'bot', html_url: 'https://ci.example/bot' } },
		['release (failure)', 'Open on ci.example: https://ci.example/7']],
	['a lost dispute', { id: 'evt_7', type: 'charge.dispute.closed', data: { object: { amount: 900, status: 'lost' } } },
		['Charge dispute closed (lost)', 'Amount: 900']],
	['a dot in a key', { event_type: 'incident.changed', 'incident.changed': { incident: { name: 'Oracle stale' }, new_status: { name: 'Closed' } } },
		['Oracle stale', 'New status name: Closed']],
	['a transfer in a list in an envelope', { type: 'ADDRESS_ACTIVITY', event: { activity: [{ fromAddress: ADDRESSES[0], toAddress: ADDRESSES[1], value: 12.25, asset: 'DAI' }] } },
		['Address activity', ...ADDRESSES, '12.25', 'DAI']],
	['a body with no title', { address: ADDRESSES[0], type: 'EXECUTED_MULTISIG_TRANSACTION', safeTxHash: HASH },
		['Executed multisig transaction', ADDRESSES[0], HASH]],
	['a list', [{ type: 'SWAP', description: 'Sold 3 SOL' }, { type: 'TRANSFER', description: 'Sent 8 SOL' }],
		['2 alerts', 'Sold 3 SOL', 'Sent 8 SOL']],
	['a title and a body', { title: 'Owner changed', body: 'The vault has a new owner' }, ['Owner changed', 'The vault has a new owner']],
	['a bare text', 'Disk is full', ['Disk is full']],
].map(([name, body, says, neverSays]) => ({ name, body, says, neverSays }));

function expectSaid(text, { says, neverSays }) {
	const missing = [];
	let position = 0;
	for (const words of says) {
		const found = text.indexOf(words, position);
		if (found === -1) missing.push(words);
		else position = found + words.length;
	}
	expect({ text, missing }).toEqual({ text, missing: [] });
	if (!says.includes('✅ Resolved')) expect(text).not.toMatch(/resolved/i);
	if (neverSays) expect(text).not.toMatch(neverSays);
}

module.exports = { STARTED, ENDED, OTHER_BODIES, alertOn, groupOf, expectSaid };
