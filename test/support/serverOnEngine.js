// Our nodes in n8n-core's own contexts and engine, with a stand-in for the server around them.
process.env.N8N_LOG_LEVEL = 'silent';

const { EventEmitter } = require('node:events');
const core = require('n8n-core');
const library = require('n8n-workflow');
const { signedAlert } = require('../../scripts/host/deliver');
const { chain } = require('../../scripts/host/workflow');
const { takeAwayByWorkflowName } = require('./changedN8n');
const { MemoryStore } = require('./memoryStore');

const SECRET = 'secret';
const NODES = ['InboxTrigger', 'Outbox', 'Portfolio', 'Watch', 'WebhookTrigger'];

/** As in a new process, which remembers nothing. */
function loadPackage(release) {
	const store = new MemoryStore();
	const loaded = {};
	jest.resetModules();
	jest.doMock('n8n-workflow', () => library);
	jest.doMock('n8n-workflow/package.json', () => ({ version: release }));
	jest.doMock('../../nodes/shared/host/storeOf', () => ({
		...jest.requireActual('../../nodes/shared/host/storeOf'),
		storeOf: () => store,
		fileStore: store,
	}));
	loaded.types = NODES.map((name) => `Chaos${name}`).map((name) =>
		takeAwayByWorkflowName(new (require(`../../nodes/${name}/${name}.node`)[name])()),
	);
	loaded.credentialType = new (require('../../credentials/ChaosApi.credentials').ChaosApi)();
	loaded.hostOf = require('../../nodes/ChaosOutbox/host').hostOf;
	loaded.settingsOf = require('../../nodes/ChaosOutbox/settings').settingsOf;
	return loaded;
}

class ServerOnEngine {
	log = '';

	hints = '';

	/** The items that reached a node that is not ours, and that node's parameters. */
	received = [];

	failedPolls = [];

	isSenderDown = false;

	/** Whether an execution is stored as JSON when it ends, and its trigger told. */
	does = { save: true, tellResult: true, runTriggerStep: true };

	constructor(name, nodes, { chaos, settings, release = '2.40.1' }) {
		this.ours = loadPackage(release);
		this.account = { apiKey: chaos.apiKey, baseUrl: chaos.url, webhookSecret: SECRET };
		this.account.savedRegistration = '';
		const credentials = { chaosApi: { id: '1', name: 'Chaos' } };
		this.definition = chain(name, ...nodes.map((node) => ({ ...node, credentials })));
		Object.assign(this.definition.settings, settings);
		this.workflow = this.#newWorkflow();
		const { logger } = new core.TriggerContext(this.workflow, nodes[0], {}, 'trigger', 'init');
		logger.warn = (text) => (this.log += `${text}\n`);
	}

	#typeNamed = (name) =>
		this.ours.types.find(({ description }) => name.includes(`.${description.name}`)) ??
		this.#sender();

	#sender() {
		const server = this;
		const properties = ['toEmail', 'ccEmail'].map((name) => ({
			name,
			type: 'string',
			default: '',
		}));
		return {
			description: { properties, inputs: ['main'], outputs: ['main'] },
			async execute() {
				if (server.isSenderDown) throw new Error('Bad Gateway');
				const { parameters } = this.getNode();
				server.received.push(...this.getInputData().map((item) => ({ item, parameters })));
				return [this.getInputData()];
			},
		};
	}

	#newWorkflow() {
		const nodeTypes = { getByName: this.#typeNamed, getByNameAndVersion: this.#typeNamed };
		const definition = JSON.parse(JSON.stringify(this.definition));
		return new library.Workflow({ ...definition, id: '1', active: true, nodeTypes });
	}

	#additionalData(more) {
		return {
			executionId: '1',
			currentNodeExecutionIndex: 0,
			webhookBaseUrl: 'http://127.0.0.1:1/webhook',
			webhookWaitingBaseUrl: 'http://127.0.0.1:1/waiting',
			formWaitingBaseUrl: 'http://127.0.0.1:1/form',
			credentialsHelper: {
				getDecrypted: async () => ({ ...this.account }),
				getCredentialsProperties: () => [],
				isCredentialUsableByNode: () => true,
				getParentTypes: () => [],
				authenticate: async (_credential, _type, request) => request,
				preAuthentication: (_helpers, credential) => this.preAuthentication(credential),
			},
			...more,
		};
	}

	async preAuthentication(credential) {
		Object.assign(this.account, await this.ours.credentialType.preAuthentication(credential));
	}

	/** Runs the workflow from a node. */
	async execute(name, items, mode, { additionalData, parentExecution } = {}) {
		const workflow = this.#newWorkflow();
		const hooks = new core.ExecutionLifecycleHooks(mode, '1', this.definition);
		hooks.addHandler('workflowExecuteAfter', ({ data }) => this.does.save && JSON.stringify(data));
		const start = { node: workflow.getNode(name), data: { main: [items] }, source: null };
		if (!this.does.runTriggerStep) start.node = workflow.getNode(workflow.getChildNodes(name)[0]);
		const run = await new core.WorkflowExecute(
			this.#additionalData({ hooks, ...additionalData }),
			mode,
			library.createRunExecutionData({
				parentExecution,
				executionData: { nodeExecutionStack: [start] },
			}),
		).processRunExecutionData(workflow);
		for (const task of Object.values(run.data.resultData.runData).flat())
			this.hints += (task.hints ?? []).map(({ message }) => `${message}\n`).join('');
		return run;
	}

	#parts(name, mode, more) {
		return [this.workflow, this.workflow.getNode(name), this.#additionalData(more), mode];
	}

	#triggerContext() {
		const emit = ([items], _response, done) =>
			void this.execute('chaosOutbox', items, 'trigger').then((run) =>
				this.does.tellResult ? done.resolve(run) : done.reject(new Error('Not supported')),
			);
		return new core.TriggerContext(...this.#parts('chaosOutbox', 'trigger'), 'activate', emit);
	}

	publishOutbox() {
		return this.#typeNamed('.chaosOutbox').trigger.call(this.#triggerContext());
	}

	/** What a published Outbox's drainer is given, without the drainer and its clock. */
	async outboxHost() {
		const { hostOf, settingsOf } = this.ours;
		const type = takeAwayByWorkflowName({
			description: { group: [] },
			trigger() {
				return hostOf(this, settingsOf(this.getNode()), {});
			},
		});
		return await type.trigger.call(this.#triggerContext());
	}

	async publishWebhook() {
		const context = new core.HookContext(...this.#parts('chaosWebhookTrigger', 'trigger'), 'init');
		const { checkExists, create } = this.#typeNamed('.chaosWebhookTrigger').webhookMethods.default;
		if (!(await checkExists.call(context))) await create.call(context);
	}

	/** Gives the status of the reply. With `isRead` off, n8n has not read the body yet. */
	async deliver(id, { secret = SECRET, mode = 'webhook', isRead = true } = {}) {
		const { body, headers } = signedAlert(secret, { id });
		const httpRequest = {
			headers: {},
			headersDistinct: { 'x-chaos-signature': Object.values(headers) },
			readRawBody: async () => void (httpRequest.rawBody = Buffer.from(body)),
		};
		if (isRead) await httpRequest.readRawBody();
		const httpResponse = Object.assign(new EventEmitter(), {
			statusCode: 200,
			status: (statusCode) => Object.assign(httpResponse, { statusCode }),
			json: () => Object.assign(httpResponse, { writableEnded: true }).emit('close'),
		});
		const name = 'chaosWebhookTrigger';
		const parts = this.#parts(name, mode, { httpRequest, httpResponse });
		const reply = await this.#typeNamed(`.${name}`).webhook.call(
			new core.WebhookContext(...parts, {}, [], null),
		);
		if (!reply.noWebhookResponse) httpResponse.json();
		if (reply.workflowData) await this.execute(name, reply.workflowData[0], mode);
		return httpResponse.statusCode;
	}

	/** Makes the first poll, and gives a function for those of n8n's timer. */
	async publishInbox(activation = 'activate') {
		const name = 'chaosInboxTrigger';
		const emitError = ({ message }) => this.failedPolls.push(message);
		const parts = this.#parts(name, 'trigger');
		const context = new core.PollContext(...parts, activation, undefined, emitError);
		const poll = async () => {
			const polled = await this.#typeNamed(`.${name}`).poll.call(context);
			if (polled) await this.execute(name, polled[0], 'trigger');
		};
		await poll();
		return poll;
	}
}

module.exports = { ServerOnEngine };
