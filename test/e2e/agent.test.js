const { chain, node, outputOf } = require('../../scripts/host/workflow');
const { useRealN8n } = require('../support/realN8n');
const { refusal } = require('../support/shorthands');

const n8n = useRealN8n();
const COMPLETIONS = 'POST /model/chat/completions';
const LANGCHAIN = '@n8n/n8n-nodes-langchain';

const fromAi = (name) => `={{ $fromAI('${name}', 'The ${name}', 'string') }}`;
const modelSays = (message, reason) => ({
	body: {
		id: 'c',
		choices: [{ index: 0, finish_reason: reason, message: { role: 'assistant', ...message } }],
	},
});

// Version 2 calls a tool itself; version 3 has the engine run it.
describe.each([2.2, 3.1])('AI Agent %d', (typeVersion) => {
	/** Has a scripted model call the tool once, and gives what the model is then told. */
	async function callTool(type, parameters, args) {
		const call = {
			id: 'call-1',
			type: 'function',
			function: { name: 'Tool', arguments: JSON.stringify(args) },
		};
		n8n.chaos.script(
			COMPLETIONS,
			modelSays({ content: '', tool_calls: [call] }, 'tool_calls'),
			modelSays({ content: 'Done' }, 'stop'),
		);
		const credentials = await n8n.api.addCredential('openAiApi', {
			apiKey: 'none',
			url: `${n8n.chaos.url}/model`,
		});
		const agent = node(
			'agent',
			{ promptType: 'define', text: 'Go' },
			{ type: `${LANGCHAIN}.agent`, typeVersion },
		);
		const workflow = chain('Agent', node('manualTrigger'), agent);
		const attach = (kind, part) => {
			workflow.nodes.push(part);
			workflow.connections[part.name] = { [kind]: [[{ node: 'agent', type: kind, index: 0 }]] };
		};
		attach(
			'ai_languageModel',
			node('model', { model: 'scripted' }, { type: `${LANGCHAIN}.lmChatOpenAi`, credentials }),
		);
		attach('ai_tool', n8n.node(`${type}Tool`, parameters, { name: 'Tool' }));

		const execution = await n8n.api.run(await n8n.api.add(workflow));

		expect(execution.data.resultData.error).toBeUndefined();
		expect(outputOf(execution, 'agent')).toEqual([{ output: 'Done' }]);
		return n8n.chaos.sent(COMPLETIONS)[1].body.messages.find(({ role }) => role === 'tool').content;
	}

	test('gets the compact answer from Chaos Chat', async () => {
		const told = await callTool('chaosChat', { prompt: fromAi('prompt') }, { prompt: 'Why?' });

		expect(JSON.parse(told)).toEqual([
			{
				text: expect.stringContaining('You asked: Why?'),
				followUps: ['What are the main risks?'],
				sessionId: expect.any(String),
			},
		]);
	});

	test('creates a subscription', async () => {
		const parameters = { asset: fromAi('asset'), targetPrice: fromAi('price') };
		const told = await callTool('chaosAlertsSubscription', parameters, {
			asset: 'ETH',
			price: '$3,000',
		});

		expect(JSON.parse(told)).toMatchObject([{ alert: { asset: 'ETH', target_price: 3000 } }]);
	});

	test('reads research', async () => {
		const parameters = {
			resource: 'researchReport',
			operation: 'getAll',
			filterBy: 'tag',
			tag: fromAi('tag'),
		};
		const told = await callTool('chaosPortfolio', parameters, { tag: 'defi' });

		expect(JSON.parse(told)).toMatchObject([{ id: 'report-ethereum' }]);
	});

	test('is told of an error in plain words', async () => {
		n8n.chaos.script('POST /v1/chat/stream', refusal(500));

		const told = await callTool('chaosChat', { prompt: fromAi('prompt') }, { prompt: 'Why?' });

		expect(told).toMatch(
			/Chaos had a server error \(500\)\. The server said: \\?"In its own words/,
		);
		expect(told).not.toMatch(/<\w+>|\.js:\d/);
	});
});
