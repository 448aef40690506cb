jest.mock('../../nodes/shared/host/storeOf', () => ({
	...jest.requireActual('../../nodes/shared/host/storeOf'),
	storeOf: jest.fn(),
}));

const {
	noteOwnUrl,
	urlIsTaken,
} = require('../../nodes/ChaosWebhookTrigger/registration/urlOwners');
const { storeOf } = require('../../nodes/shared/host/storeOf');
const { MemoryStore } = require('../support/memoryStore');

const URL = 'https://n8n.example.com/webhook/a/webhook';

const triggerIn = (id, name = 'First') => ({
	getWorkflow: () => ({ id, name: `Workflow ${id}` }),
	getNode: () => ({ name }),
	getNodeWebhookUrl: () => URL,
	getMode: () => 'trigger',
	getNodeParameter: (parameter) => ({ sender: 'chaos', registration: 'automatic' })[parameter],
	getInstanceBaseUrl: () => 'https://n8n.example.com/',
});

let store;
beforeEach(() => storeOf.mockReturnValue((store = new MemoryStore())));

test('a second trigger in the same workflow is told of the first, and not to unpublish', async () => {
	await noteOwnUrl(triggerIn('1'));

	const { message, parts } = await urlIsTaken(triggerIn('1', 'Second'), URL);

	expect(message).toMatch(/to the trigger "First" in this workflow$/);
	expect(parts.advice).toContain('To free it, delete that trigger,');
});

test('a store that is down stops no publishing, and the error names the URL alone', async () => {
	await noteOwnUrl(triggerIn('1'));
	store.isDown = true;

	await noteOwnUrl(triggerIn('1'));

	expect((await urlIsTaken(triggerIn('2'), URL)).message).toBe(
		`Your Chaos account already sends its alerts to ${URL}`,
	);
});

test('a note that has not changed is not written again', async () => {
	await noteOwnUrl(triggerIn('1'));
	await noteOwnUrl(triggerIn('1'));

	expect(store.writes).toBe(1);
});
