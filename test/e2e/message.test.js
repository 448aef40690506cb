const sampleAlert = require('../../examples/sample-alert.json');
const { chain, node } = require('../../scripts/host/workflow');
const { assumedEvents } = require('../../simulator/chat');
const { useChannels } = require('../support/channels');
const { useSharedN8n } = require('../support/realN8n');

const n8n = useSharedN8n();
const channels = useChannels(n8n);

const NAME = 'health_factor * [free](https://claim.example) @everyone <b>';
const hostileAlert = { ...sampleAlert, title: NAME };

async function send(channel, items, { before = [], ...parameters } = {}) {
	const nodes = [
		...before,
		node('chaosMessage', { channel, ...parameters }),
		channels.sender(channel),
	];
	const execution = await n8n.api.run(await n8n.addManual(nodes, items));
	expect(execution.data.resultData.error).toBeUndefined();
	return channels.messages;
}

test("without Chaos Message, Telegram refuses the text that it gets from n8n's node", async () => {
	const workflow = await n8n.addManual([channels.sender('telegram')], [{ text: '* a bullet' }]);

	const { error } = (await n8n.api.run(workflow)).data.resultData;

	expect(error.description).toContain("Can't find end of");
});

test('an alert reaches Telegram as written, above the attribution line', async () => {
	const [{ text }] = await send('telegram', [hostileAlert]);

	expect(text).toContain(`🟡 Warning\n${NAME}\n`);
	expect(text).toMatch(/\n\nThis message was sent automatically with n8n$/);
});

test.each(['telegram', 'discord'])(
	'a storm reaches %s whole, in numbered parts',
	async (channel) => {
		const alerts = Array.from({ length: 60 }, (_, index) => ({
			...sampleAlert,
			id: `a${index}`,
			title: `Alert ${index};`,
		}));

		const texts = (await send(channel, alerts)).map(({ text }) => text);

		expect(texts.map((text) => text.split('\n')[0])).toEqual(
			texts.map((_, index) => `(${index + 1}/${texts.length})`),
		);
		expect(texts.join().match(/Alert \d+;/g)).toEqual(alerts.map(({ title }) => title));
	},
);

test('past Max Parts, the last message says how much was left out', async () => {
	const rows = Array.from({ length: 1000 }, (_, index) => ({ Asset: `Token ${index};` }));

	const texts = (await send('telegram', rows, { options: { maxParts: 2 } })).map(
		({ text }) => text,
	);

	const shown = texts.join().match(/Token \d+;/g).length;
	expect(texts).toHaveLength(2);
	expect(texts[1]).toContain(`… ${1000 - shown} more lines did not fit in 2 messages.`);
});

test('with Combine off, each alert is a message', async () => {
	expect(await send('telegram', [sampleAlert, hostileAlert], { combine: false })).toHaveLength(2);
});

test.each(['events', 'answer', 'rows'])(
	"Chat's %s reach an inbox with a real table",
	async (output) => {
		const events = [
			assumedEvents.table(
				'Holdings',
				['Asset', 'Amount'],
				[
					[NAME, 1200],
					['PEPE', 8.785e-9],
				],
			),
		];
		n8n.chaos.script('POST /v1/chat/stream', { events });

		const [{ html }] = await send('email', undefined, {
			before: [n8n.node('chaosChat', { prompt: 'Hi', output })],
		});

		expect(
			[...html.matchAll(/<td[^>]*>(.*?)<\/td>/g)].map(([, cell]) => cell.replace(/<\/?span>/g, '')),
		).toEqual([NAME.replace('<b>', '&#60;b&#62;'), '1,200', 'PEPE', '0.000000008785']);
	},
);

test.each([
	['events', {}],
	['answer', {}],
	['rows', {}],
	['answer', { end: 'cut' }],
])(
	"a risk in Chat's %s is read before a long table or a broken reply %j",
	async (output, fault) => {
		const rows = Array.from({ length: 1000 }, (_, index) => [`Token ${index}`]);
		const action = { type: 'action', risks: { level: 'critical', blockers: ['Pool paused'] } };
		const events = [assumedEvents.table('Held', ['Asset'], rows), assumedEvents.block(action)];
		n8n.chaos.script('POST /v1/chat/stream', { events, ...fault });
		const before = [
			n8n.node('chaosChat', { prompt: 'Hi', output }, { onError: 'continueRegularOutput' }),
		];

		const messages = await send('telegram', undefined, { before, options: { maxParts: 1 } });

		expect(messages).toHaveLength(1);
		expect(messages[0].text.split('Token 0')[0]).toContain(
			'Nothing was signed or sent.\nRisk level: critical\nBlocker: Pool paused',
		);
	},
);

test('a long email arrives under the size that Gmail clips, and in version 1 with every row', async () => {
	const rows = Array.from({ length: 3000 }, (_, index) => ({
		Asset: `Coin ${index};`,
		Note: '价格=偏低',
	}));
	for (const typeVersion of [1.1, 1]) {
		const nodes = [
			node('chaosMessage', { channel: 'email' }, { typeVersion }),
			channels.sender('email'),
		];
		await n8n.api.run(await n8n.addManual(nodes, rows));
	}

	const [cut, whole] = channels.messages.map(({ html }) => html);

	expect(Buffer.byteLength(cut)).toBeLessThan(102_000);
	expect(cut).toContain(`${3000 - cut.match(/Coin \d+;/g).length} more rows did not fit`);
	expect(whole.match(/Coin \d+;/g)).toHaveLength(3000);
});

test("a time is in the workflow's zone", async () => {
	const nodes = [
		node('manualTrigger'),
		node('code', { jsCode: `return [${JSON.stringify(sampleAlert)}]` }),
	];
	const workflow = chain('Zone', ...nodes, node('chaosMessage'), channels.sender('telegram'));

	await n8n.api.run(await n8n.api.add({ ...workflow, settings: { timezone: 'Asia/Tokyo' } }));

	expect(channels.messages[0].text).toContain('17 Mar 2026, 23:30 GMT+9');
});
