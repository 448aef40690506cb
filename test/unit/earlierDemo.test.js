const { recognizeEarlier, tidyEarlierAccount } = require('../../scripts/demo/earlierDemo');
const RELEASED = require('../fixtures/0.3.0-demo/folder.json');

const WORKFLOWS = RELEASED.workflows.map(({ workflow }) => workflow);
const CREDENTIALS = Object.assign(
	{},
	...WORKFLOWS.flatMap(({ nodes }) => nodes.map((each) => each.credentials)),
);

test('every workflow of the released demo is recognized', () => {
	expect(recognizeEarlier(WORKFLOWS, CREDENTIALS).map(({ source }) => source)).toEqual(
		RELEASED.examples.map((entry) => entry.replace('3/', '')),
	);
});

test.each([
	['a new name', (workflow) => (workflow.name += '!')],
	['a parameter', ({ nodes }) => (nodes[0].parameters.output = 'payload')],
	['a moved node', ({ nodes }) => (nodes[0].position[0] += 16)],
	['a node turned off', ({ nodes }) => (nodes[1].disabled = true)],
	['a credential', ({ nodes }) => (nodes[0].credentials.chaosApi.id = 'mine')],
	['a connection', ({ connections }) => delete connections['Seenty Alert']],
	['a time zone', ({ settings }) => (settings.timezone = 'Asia/Tokyo')],
	['unpinned data', (workflow) => (workflow.pinData = {})],
	['a tag', (workflow) => (workflow.tags = [{ name: 'keep' }])],
	['a folder', (workflow) => (workflow.parentFolder = { name: 'Mine' })],
])("%s makes a workflow the user's", (_, edit) => {
	const workflow = structuredClone(WORKFLOWS[0]);

	edit(workflow);

	expect(recognizeEarlier([workflow], CREDENTIALS)).toEqual([]);
});

test.each([
	['at once', ['09:00:00.100'], 'v1'],
	['a minute later', ['09:01:00.000'], null],
	['at once, and again later', ['09:00:00.100', '10:00:00.000', '10:00:05.000'], null],
])("a publishing %s is the demo's or not", (_, times, publishedVersion) => {
	const at = (time) => ({ createdAt: `2026-01-05T${time}Z` });
	const activeVersion = { workflowPublishHistory: times.map(at) };
	const workflow = { ...WORKFLOWS[0], ...at('09:00:00.000'), activeVersionId: 'v1', activeVersion };

	expect(recognizeEarlier([workflow], CREDENTIALS)).toMatchObject([{ publishedVersion }]);
});

test("the checks' subscriptions go with their alerts, once, and the user's stay", () => {
	const log = jest.spyOn(console, 'log').mockImplementation();
	const [ofCheck] = RELEASED.subscriptions;
	const own = { ...ofCheck, id: 'own', channels: { ...ofCheck.channels, email: true } };
	const ownAlert = { id: 'ta-own', subscriptionId: 'own' };
	const simulated = {
		subscriptions: [...RELEASED.subscriptions, own],
		inbox: [ownAlert, ...RELEASED.inbox],
	};
	const state = { simulated };

	tidyEarlierAccount(state);
	simulated.subscriptions.push(ofCheck);
	tidyEarlierAccount(state);

	expect(simulated).toEqual({ subscriptions: [own, ofCheck], inbox: [ownAlert] });
	expect(log.mock.calls).toEqual([[expect.stringContaining('Removed "ETH below 3,000"')]]);
});
