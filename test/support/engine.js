// Runs a node under n8n-core's own engine, over real HTTP to the simulator.
process.env.N8N_LOG_LEVEL = 'silent';

const { ExecutionLifecycleHooks, WorkflowExecute } = require('n8n-core');
const { Workflow, createRunExecutionData } = require('n8n-workflow');
const {
	ChaosAlertsSubscription,
} = require('../../nodes/AlertsSubscription/ChaosAlertsSubscription.node');
const { ChaosChat } = require('../../nodes/ChaosChat/ChaosChat.node');
const { ChaosMessage } = require('../../nodes/ChaosMessage/ChaosMessage.node');
const { ChaosOutbox } = require('../../nodes/ChaosOutbox/ChaosOutbox.node');
const { ChaosPortfolio } = require('../../nodes/ChaosPortfolio/ChaosPortfolio.node');
const { chain, node, outputOf } = require('../../scripts/host/workflow');
const { startSimulator } = require('../../simulator');

const TYPES = [
	new ChaosChat(),
	new ChaosAlertsSubscription(),
	new ChaosPortfolio(),
	new ChaosMessage(),
	new ChaosOutbox(),
];
const typeNamed = (name) => TYPES.find(({ description }) => name.endsWith(`.${description.name}`));
const nodeTypes = { getByName: typeNamed, getByNameAndVersion: typeNamed };

function begin(type, parameters, account, { items = [{}], mode = 'manual', ...more }) {
	const credentials = { chaosApi: { id: '1', name: 'Chaos' } };
	const definition = chain('Test', node(type, parameters, { credentials, ...more }));
	const workflow = new Workflow({ ...definition, id: '1', active: false, nodeTypes });
	const data = { main: [items.map((json) => ({ json }))] };
	const stack = [{ node: workflow.getNode(type), data, source: null }];
	return new WorkflowExecute(
		{
			executionId: '1',
			currentNodeExecutionIndex: 0,
			webhookWaitingBaseUrl: 'http://127.0.0.1/waiting',
			formWaitingBaseUrl: 'http://127.0.0.1/form',
			hooks: new ExecutionLifecycleHooks(mode, '1', definition),
			credentialsHelper: {
				getDecrypted: async () => account,
				getCredentialsProperties: () => [],
				isCredentialUsableByNode: () => true,
			},
		},
		mode,
		createRunExecutionData({ executionData: { nodeExecutionStack: stack } }),
	).processRunExecutionData(workflow);
}

function useEngine(type) {
	const engine = {
		/** Gives the running execution, which has cancel(). */
		begin(parameters, { account, ...more } = {}) {
			const { apiKey, url: baseUrl } = engine.chaos;
			return begin(type, parameters, { apiKey, baseUrl, ...account }, more);
		},

		async outcome(parameters, settings) {
			const execution = await engine.begin(parameters, settings);
			const { error, runData } = execution.data.resultData;
			const [run] = runData[type] ?? [];
			return { error, run, items: outputOf(execution, type), failed: outputOf(execution, type, 1) };
		},

		/** The items of a run that must succeed. */
		async run(parameters, settings) {
			const { error, items } = await engine.outcome(parameters, settings);
			if (error) throw new Error(`${error.message}. ${error.description ?? error.stack}`);
			return items;
		},

		/** What the user reads after a run that must fail. */
		async failure(parameters, settings) {
			const { error } = await engine.outcome(parameters, settings);
			if (!error) throw new Error('The node was expected to fail');
			return `${error.message} | ${error.description}`;
		},
	};
	beforeAll(async () => (engine.chaos = await startSimulator()));
	beforeEach(() => engine.chaos.reset());
	afterAll(() => engine.chaos.close());
	return engine;
}

module.exports = { useEngine };
