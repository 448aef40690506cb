// Each check of an internal is quiet in n8n-core as it is, and warns once when its internal is gone.
const { node } = require('../../scripts/host/workflow');
const { startSimulator } = require('../../simulator');
const { brokenInternalsIn } = require('../support/brokenInternals');
const { ServerOnEngine } = require('../support/serverOnEngine');

let chaos;
const { env } = process;
beforeAll(async () => (chaos = await startSimulator()));
beforeEach(() => {
	chaos.reset();
	process.env = { ...env };
	jest.useFakeTimers({
		advanceTimers: true,
		doNotFake: ['nextTick', 'performance', 'setImmediate'],
	});
});
afterEach(() => jest.useRealTimers());
afterAll(() => chaos.close());

const minutesPass = (minutes) => jest.advanceTimersByTime(minutes * 60_000);
const serverWith = (name, nodes, more) => new ServerOnEngine(name, nodes, { chaos, ...more });
const warned = ({ log }) => brokenInternalsIn(log);
const idsAt = ({ received }) => received.map(({ item }) => item.json.id);

const webhook = (form) => node('chaosWebhookTrigger', { options: { groupBursts: false }, ...form });
const WEBHOOK = [webhook(), node('noOp')];
const REGISTERING = [webhook({ registration: 'automatic' })];
const INBOX = [node('chaosInboxTrigger'), node('noOp')];
const OUTBOX = [node('chaosOutbox', { channel: 'email' }), node('emailSend', { toEmail: 'a, b' })];
const MAIN_JOB = [webhook(), ...OUTBOX];
const WATCH = [node('chaosWatch')];

const MESSAGE = { text: 'Hi', part: 1, parts: 1 };
const TRY = { id: '1', recipient: 'r', status: { recipients: [] } };
const send = async (server, more) =>
	(await server.outboxHost()).send([MESSAGE], { ...TRY, ...more });

function failToSend(server) {
	server.isSenderDown = true;
	return send(server);
}

let count = 0;
const deliver = (server) => server.deliver(`alert-${count++}`);

async function deliverToOutbox(server) {
	const { closeFunction } = await server.publishOutbox();
	await deliver(server);
	await closeFunction();
}

const arrive = (id) => chaos.state.inbox.unshift({ id, triggeredAt: new Date().toISOString() });

async function pollOneAlert(server) {
	const poll = await server.publishInbox();
	arrive(`alert-${count++}`);
	await poll();
}

async function restartWhileChaosRefuses(server) {
	chaos.script('GET /v1/alerts/inbox', { status: 403 });
	await server.publishInbox('init');
}

const ROWS = [{ json: { symbol: 'ETH', value: 1 } }];
const callWatch = (server, additionalData = { rootExecutionMode: 'manual' }) =>
	server.execute('chaosWatch', ROWS, 'integrated', {
		additionalData,
		parentExecution: { executionId: '7', workflowId: '2' },
	});

const TOOL = [node('chaosPortfolioTool', { operation: 'getAll' })];
function failAsTool(server) {
	chaos.script('GET /v1/portfolios', { status: 403 });
	return server.execute('chaosPortfolioTool', [{ json: {} }], 'manual');
}

async function askForRegistration(server) {
	const credential = { id: '1', name: 'Chaos' };
	const host = await server.outboxHost();
	return await host.askForRegistration({ type: webhook().type, webhookId: 'w', credential });
}

describe.each([
	['trigger step', MAIN_JOB, deliverToOutbox],
	['item fields', WEBHOOK, deliver],
	['item fields', INBOX, pollOneAlert],
	['item fields', OUTBOX, send],
	['execution result', OUTBOX, send],
	['execution end', OUTBOX, send],
	['error context', OUTBOX, failToSend],
	['retry start', OUTBOX, failToSend],
	['execution start', MAIN_JOB, deliverToOutbox],
	['workflow nodes', OUTBOX, send],
	['node parameters', OUTBOX, (server) => send(server, { onlyTo: 'b' })],
	['borrowed credential', OUTBOX, askForRegistration],
	['raw body', WEBHOOK, deliver],
	['late reply', WEBHOOK, deliver],
	['credential saving', REGISTERING, (server) => server.publishWebhook()],
	['poll occasion', INBOX, pollOneAlert],
	['poll saving', INBOX, pollOneAlert],
	['poll errors', INBOX, restartWhileChaosRefuses],
	['caller mode', WATCH, callWatch],
	['tool call', TOOL, failAsTool],
])('%s', (name, nodes, act) => {
	async function actTwice(workflowName) {
		const server = serverWith(workflowName, nodes);
		await act(server);
		await act(server);
		minutesPass(3);
		return server;
	}

	test(`holds for ${nodes[0].name}`, async () => {
		const server = await actTwice('Healthy');
		expect(brokenInternalsIn(server.log + server.hints)).toEqual([]);
	});

	test(`is missed by ${nodes[0].name}, once`, async () => {
		expect(warned(await actTwice(`Without ${name}`))).toEqual([name]);
	});
});

describe('what n8n should do in a moment', () => {
	test('action trigger: is missed if n8n never starts the Outbox, but not if it does so late', async () => {
		const never = serverWith('Never', MAIN_JOB);
		await deliver(never);
		minutesPass(3);
		expect(warned(never)).toEqual(['action trigger']);
		expect(never.received).toHaveLength(1);
		await deliverToOutbox(never);
		expect(brokenInternalsIn(never.hints)).toEqual([]);

		const late = serverWith('Late', MAIN_JOB);
		await deliver(late);
		minutesPass(1);
		await (await late.publishOutbox()).closeFunction();
		minutesPass(3);
		expect(warned(late)).toEqual([]);
	});

	test.each([
		['execution result', 'regular', { tellResult: false }, {}, ['execution result']],
		['execution result', 'queue', { tellResult: false }, {}, []],
		['retry start', 'regular', { save: false }, {}, ['retry start']],
		['retry start', 'regular', { save: false }, { saveDataErrorExecution: 'none' }, []],
	])('%s: in %s mode with %j and %j gives %j', async (_, mode, does, settings, expected) => {
		process.env.EXECUTIONS_MODE = mode;
		const server = serverWith('Slow', OUTBOX, { settings });
		Object.assign(server.does, does);
		await failToSend(server);
		expect(warned(server)).toEqual([]);
		minutesPass(3);
		expect(warned(server)).toEqual(expected);
	});

	test('poll occasion: is missed if every routine poll looks like publishing', async () => {
		for (const [minutes, expected] of [
			[1, ['poll occasion']],
			[1.3, []],
		]) {
			const server = serverWith('New contexts', INBOX);
			for (let polls = 0; polls < 5; polls++, minutesPass(minutes)) await server.publishInbox();
			expect(warned(server)).toEqual(expected);
		}
	});
});

describe('while an internal is gone', () => {
	test('each execution shows the hint once, also for what a request noticed', async () => {
		const server = serverWith('Without raw body', WEBHOOK);
		await server.deliver('a');
		await server.deliver('b');

		expect(brokenInternalsIn(server.hints)).toEqual(['raw body', 'raw body']);
		expect(server.hints).toContain('Have the sender send JSON');
		expect(idsAt(server)).toEqual(['a', 'b']);
	});

	test('a body that cannot be had gets 503, which senders retry', async () => {
		expect(await serverWith('Without raw body', WEBHOOK).deliver('a', { isRead: false })).toBe(503);
	});

	test('a poll that loses its fields still delivers every alert', async () => {
		const server = serverWith('Without item fields', INBOX);
		const poll = await server.publishInbox();
		['a', 'b'].forEach(arrive);
		await poll();

		expect(idsAt(server).sort()).toEqual(['a', 'b']);
	});

	test('an Outbox that loses its fields sends its message, and passes nothing off as done', async () => {
		const server = serverWith('Without item fields', OUTBOX);

		expect(await send(server)).toMatchObject({ verdict: 'sent' });
		expect(await (await server.outboxHost()).passOn([{ id: 'a' }], {})).toMatchObject({
			isDone: false,
		});
		expect(server.received.map(({ item }) => item.json)).toEqual([MESSAGE]);
	});

	test('a try with no readable result does not count as sent', async () => {
		const server = serverWith('Without execution result', OUTBOX);
		expect(await send(server)).toMatchObject({ verdict: 'unknown' });
	});

	test("a poll's error reaches the log", async () => {
		const server = serverWith('Without poll errors', INBOX);
		await restartWhileChaosRefuses(server);
		expect(server.log).toContain('403');
	});
});

describe('what only looks like a change', () => {
	test.each([
		['poll saving', INBOX, pollOneAlert],
		['caller mode', WATCH, callWatch],
		['tool call', TOOL, failAsTool],
	])('n8n 1.123 has no %s', async (name, nodes, act) => {
		const server = serverWith(`Without ${name}`, nodes, { release: '1.120.31' });
		await act(server);
		expect(warned(server)).toEqual([]);
	});

	test.each([{ rootExecutionMode: undefined }, { restartExecutionId: '1' }])(
		"an agent's call, and the rest after a Wait, have no caller mode: %p",
		async (additionalData) => {
			const server = serverWith('Called', WATCH);
			await callWatch(server, additionalData);
			expect(warned(server)).toEqual([]);
		},
	);

	test("with 'Allow Duplicates', items have no fields", async () => {
		const options = { allowDuplicates: true, groupBursts: false };
		const server = serverWith('Copies', [webhook({ options }), node('noOp')]);
		await server.deliver('a');
		expect([idsAt(server), warned(server)]).toEqual([['a'], []]);
	});

	test.each([
		['a failing database', () => Promise.reject(new Error('SQLITE_BUSY')), []],
		['another process', (account) => (account.savedRegistration = `{"savedAt":${count++}}`), []],
		['n8n that saves nothing', () => {}, ['credential saving']],
	])('a secret that is not saved because of %s', async (_, save, expected) => {
		const server = serverWith('Registering', REGISTERING);
		server.preAuthentication = async (credential) => {
			await server.ours.credentialType.preAuthentication(credential);
			await save(server.account);
		};
		await server.publishWebhook();
		expect(warned(server)).toEqual(expected);
	});
});

describe('v2 engine', () => {
	const settings = { engineType: 'v2' };
	const fieldsAt = ({ received }) => received.map(({ item }) => 'chaosInboxTicket' in item);

	function onV2(nodes, more = { settings }) {
		process.env.N8N_ENABLED_MODULES = 'engine-v2';
		const server = serverWith('On v2', nodes, more);
		server.does.runTriggerStep = false;
		return server;
	}

	test("an alert reaches the next node with none of the trigger's fields", async () => {
		const server = onV2(WEBHOOK);
		await server.deliver('a');
		expect(server.received.map(({ item }) => Object.keys(item))).toEqual([['json', 'pairedItem']]);
	});

	test('a refused request to the test URL starts nothing', async () => {
		const server = onV2(WEBHOOK);
		expect(await server.deliver('a', { secret: 'wrong', mode: 'manual' })).toBe(401);
		expect([server.received, warned(server)]).toEqual([[], ['v2 engine']]);
	});

	test('n8n 1.123 ignores the setting, and so does the trigger', async () => {
		const server = serverWith('Imported', WEBHOOK, { settings, release: '1.120.31' });
		await server.deliver('a');
		expect([idsAt(server), warned(server)]).toEqual([['a'], []]);
	});

	test.each([
		[undefined, ['v2 engine'], [true, false]],
		['1', [], [true, true]],
	])('a published Inbox Trigger notices the change: limit %s', async (limit, names, fields) => {
		process.env.N8N_CONCURRENCY_PRODUCTION_LIMIT = limit;
		const server = onV2(INBOX, {});
		const poll = await server.publishInbox();
		for (const id of ['a', 'b']) {
			arrive(id);
			await poll();
			minutesPass(1);
		}

		expect(warned(server)).toEqual(names);
		expect(brokenInternalsIn(server.failedPolls.join())).toEqual(names);
		expect([idsAt(server), fieldsAt(server)]).toEqual([['a', 'b'], fields]);
	});

	test('it also notices the change back, and blames nothing else', async () => {
		const server = onV2(INBOX);
		const poll = await server.publishInbox();
		server.does.runTriggerStep = true;
		for (const id of ['a', 'b']) {
			arrive(id);
			await poll();
			minutesPass(1);
		}

		expect([idsAt(server), warned(server), server.hints]).toEqual([
			['a', 'b'],
			['v2 engine'],
			expect.not.stringContaining('rely on'),
		]);
	});

	test('if it is not turned on, the Inbox Trigger keeps its place', async () => {
		const server = onV2(INBOX);
		await server.publishInbox();
		arrive('a');
		delete process.env.N8N_ENABLED_MODULES;
		await server.publishInbox('init');
		expect(server.failedPolls.at(-1)).toContain('v2 engine, which is not turned on');
		expect(idsAt(server)).toEqual([]);

		process.env.N8N_ENABLED_MODULES = 'engine-v2';
		await server.publishInbox('init');
		expect(idsAt(server)).toEqual(['a']);
	});
});
