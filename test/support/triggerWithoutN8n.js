// The trigger's own code with a stand-in for n8n, for properties that need thousands of deliveries.
// It never reaches the store in a user's folder.
jest.mock('../../nodes/shared/host/storeOf', () => {
	const slots = new Map();
	const store = {
		get: async (shelf, key) => slots.get(`${shelf} ${key}`),
		write: async (changes) =>
			changes.forEach(({ shelf, key, value }) => slots.set(`${shelf} ${key}`, value)),
	};
	return {
		...jest.requireActual('../../nodes/shared/host/storeOf'),
		storeOf: () => store,
		fileStore: store,
	};
});

const { randomUUID } = require('node:crypto');
const { EventEmitter } = require('node:events');
const { ChaosWebhookTrigger } = require('../../nodes/ChaosWebhookTrigger/ChaosWebhookTrigger.node');
const { SENDER_SAMPLES } = require('./senderSamples');

const SECRET = 'secret';
const type = new ChaosWebhookTrigger();

function newResponse() {
	const response = Object.assign(new EventEmitter(), { statusCode: 200 });
	response.status = (statusCode) => Object.assign(response, { statusCode });
	response.json = () => Object.assign(response, { writableEnded: true }).emit('close');
	return response;
}

/** As n8n's, which records all that is looked up, and keeps the newest. */
function newHistory(keysOfEarlierRelease = []) {
	const history = new Set(keysOfEarlierRelease);
	return {
		async checkProcessedAndRecord(keys, _scope, { maxEntries } = {}) {
			const processed = keys.filter((key) => history.has(key));
			for (const key of keys) history.add(key);
			for (const key of history) if (history.size > maxEntries) history.delete(key);
			return { processed };
		},
		removeProcessed: async (keys) => keys.forEach((key) => history.delete(key)),
	};
}

function newTrigger(
	parameters,
	{
		typeVersion = 1.4,
		secret = SECRET,
		history = newHistory(),
		id = randomUUID(),
		later = [],
	} = {},
) {
	const sample = SENDER_SAMPLES.find(({ sender }) => sender === parameters.sender);
	const custom = { signatureHeader: 'X-Hub-Signature-256', signaturePrefix: 'sha256=' };
	const form = { output: 'normalized', ...custom, ...parameters };
	const delivered = [];
	const context = {
		getNode: () => ({
			id,
			typeVersion,
			credentials: { chaosApi: { id }, chaosSenderSecretApi: { id } },
		}),
		getWorkflow: () => ({ id }),
		getInstanceId: () => 'instance',
		getChildNodes: () => later,
		getMode: () => 'webhook',
		getNodeParameter: (name, ...rest) => form[name] ?? rest.at(-1),
		getCredentials: async () => ({ secret, webhookSecret: secret }),
		logger: { warn() {} },
		helpers: history,
	};

	/** Gives the status of the reply. */
	async function post({ body, headers }, { failsToStore } = {}) {
		const entries = Object.entries(headers).map(([name, value]) => [name.toLowerCase(), [value]]);
		const request = {
			readRawBody: async () => {},
			rawBody: Buffer.from(body),
			headersDistinct: Object.fromEntries(entries),
		};
		const response = newResponse();
		const { workflowData, noWebhookResponse } = await type.webhook.call({
			...context,
			getRequestObject: () => request,
			getResponseObject: () => response,
		});
		if (!noWebhookResponse) response.status(workflowData && failsToStore ? 500 : 200).json();
		if (workflowData && !failsToStore) {
			const [items] = await type.execute.call({ ...context, getInputData: () => workflowData[0] });
			delivered.push(...items.map(({ json }) => json));
		}
		return response.statusCode;
	}

	function send(payload, faults) {
		const body = JSON.stringify(payload);
		return post({ body, headers: sample.sign(secret, body) }, faults);
	}
	return { post, send, delivered };
}

/** What a new trigger delivers of the payloads. */
async function deliveredOf(parameters, payloads, settings) {
	const trigger = newTrigger(parameters, settings);
	for (const payload of payloads) expect(await trigger.send(payload)).toBe(200);
	return trigger.delivered;
}

module.exports = { newHistory, newTrigger, deliveredOf };
