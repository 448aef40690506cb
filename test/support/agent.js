const { chain, node, outputOf } = require('../../scripts/host/workflow');

const COMPLETIONS = 'POST /model/chat/completions';
const LANGCHAIN = '@n8n/n8n-nodes-langchain';

const fromAi = (name) => `={{ $fromAI('${name}', 'The ${name}', 'string') }}`;
const modelSays = (message, reason) => ({
	body: {
		id: 'c',
		choices: [{ index: 0, finish_reason: reason, message: { role: 'assistant', ...message } }],
	},
});

/** Has a scripted model call the tool once, and gives what the model is then told. */
async function callAsTool(n8n, typeVersion, type, parameters, args) {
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

module.exports = { callAsTool, fromAi };
