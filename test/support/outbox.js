const path = require('node:path');
const { post, signedAlert } = require('../../scripts/host/deliver');
const { waitFor } = require('../../scripts/host/server');
const { chain, node, outputOf, urlOf } = require('../../scripts/host/workflow');
const { startChannels } = require('../../simulator/channels');
const { senderFor } = require('./channels');
const { SECRET } = require('./realN8n');

const CREDENTIAL_TYPES = {
	telegram: 'telegramApi',
	discord: 'discordWebhookApi',
	email: 'smtp',
	slack: 'slackApi',
};

const storeFileIn = (userFolder) =>
	path.join(userFolder, '.n8n', 'n8n-nodes-chaos', 'store.sqlite');

const hintsOf = ({ data }, name = 'chaosOutbox') =>
	(data.resultData.runData[name] ?? [])
		.flatMap(({ hints = [] }) => hints.map(({ message }) => message))
		.join('\n');

/** A workflow that sends through an Outbox to a stand-in of its own. */
class OutboxFlow {
	async save(n8n, choices = {}) {
		const {
			channel = 'telegram',
			options = {},
			redis,
			settings,
			nodesAfter,
			typeVersion = 1.1,
		} = choices;
		this.n8n = n8n;
		this.chat = await startChannels();
		const type = CREDENTIAL_TYPES[channel];
		const account = this.chat.accounts[type] ?? { accessToken: 'stand-in' };
		this.credentials = type ? await n8n.api.addCredential(type, account) : {};
		const sender = senderFor(channel, this.credentials, this.chat.url);
		const outbox = node('chaosOutbox', { channel, options }, { credentials: redis, typeVersion });
		this.trigger = n8n.node('chaosWebhookTrigger');
		this.webhook = node('webhook', { httpMethod: 'POST', path: outbox.id });
		const split = node('splitOut', { fieldToSplitOut: 'body.items' });
		const jsonOutput = '{ "headline": "By hand", "severity": "info" }';
		const byHand = [
			node('manualTrigger'),
			node('set', { mode: 'raw', jsonOutput }, { typeVersion: 3.4 }),
		];
		const ways = [
			chain('Outbox', this.trigger, outbox, ...(nodesAfter?.(sender) ?? [sender])),
			chain('Any items', this.webhook, split, outbox),
			chain('By hand', ...byHand, outbox),
		];
		this.workflow = await n8n.api.add({
			name: 'Outbox',
			nodes: [...ways[0].nodes, this.webhook, split, ...byHand],
			connections: Object.assign({}, ...ways.map(({ connections }) => connections)),
			settings: { ...ways[0].settings, ...settings },
		});
		return this;
	}

	get texts() {
		return this.chat.messages.map(({ text }) => text);
	}

	/** How often the reader has seen these words. */
	timesTold(words) {
		return this.texts.join('\n').split(words).length - 1;
	}

	/** A signed alert from Chaos, whose ID and title are the name. */
	async alert(name, changes) {
		const delivery = signedAlert(SECRET, { id: name, title: name, ...changes });
		expect((await post(urlOf(this.n8n.url, this.trigger), delivery)).status).toBe(200);
	}

	/** Any items, in one execution. */
	async items(...items) {
		const body = JSON.stringify({ items });
		expect((await post(urlOf(this.n8n.url, this.webhook), { body })).status).toBe(200);
	}

	/** Presses "Execute workflow". */
	test() {
		return this.n8n.api.run(this.workflow, 'manualTrigger');
	}

	told(words, seconds) {
		return waitFor(`"${words}" in the chat`, () => this.timesTold(words) > 0, seconds);
	}

	tried(count = 1) {
		return waitFor(`${count} tries`, () => this.chat.tries.length >= count);
	}

	/** @param mode "trigger" for those that the Outbox started */
	async executions(mode) {
		return (await this.n8n.api.executions(this.workflow)).filter((each) => each.mode === mode);
	}

	/** Changes the workflow's text, and publishes it again. */
	async edit(change) {
		const { api } = this.n8n;
		const { name, nodes, connections, settings } = await api.get(this.workflow);
		const edited = JSON.parse(change(JSON.stringify({ name, nodes, connections, settings })));
		await api.call(`PATCH /workflows/${this.workflow.id}`, edited);
		await api.publish(this.workflow);
	}
}

/** Gives the settings that choose it, and the errors that it has had. */
async function addErrorWorkflow(n8n) {
	const workflow = await n8n.api.add(chain('Errors', node('errorTrigger'), node('noOp')));
	await n8n.api.publish(workflow);
	const errors = async () =>
		(await n8n.api.executions(workflow)).map((each) => outputOf(each, 'noOp')[0].execution.error);
	return { settings: { errorWorkflow: workflow.id }, errors };
}

/** A Filter or an If that lets through what has these words in the field. */
function passing(type, field, words) {
	const operator = { type: 'string', operation: 'contains' };
	const conditions = [{ leftValue: `={{ $json.${field} }}`, rightValue: words, operator }];
	return node(
		type,
		{ conditions: { combinator: 'and', conditions, options: {} } },
		{ typeVersion: 2.2 },
	);
}

/** Gives functions that make such workflows, and closes their stand-ins after the file's tests. */
function useOutboxes(n8n) {
	const flows = [];
	afterAll(() => Promise.all(flows.map(({ chat }) => chat?.close())));
	async function save(choices) {
		flows.push(new OutboxFlow());
		return await flows.at(-1).save(n8n, choices);
	}
	async function publish(choices) {
		const flow = await save(choices);
		await n8n.api.publish(flow.workflow);
		return flow;
	}
	return { save, publish };
}

module.exports = { addErrorWorkflow, hintsOf, passing, storeFileIn, useOutboxes };
