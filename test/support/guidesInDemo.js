// Each guide in the demo, with only the settings that its steps name. Clocks are made faster, and
// each guide has a chat of its own, so that they can run side by side.
const { waitFor } = require('../../scripts/host/server');
const { chain, node, outputOf } = require('../../scripts/host/workflow');
const { senderFor } = require('./channels');
const { EVERY_TWO_SECONDS } = require('./inbox');
const { hintsOf } = require('./outbox');
const { SAVINGS } = require('./watchDays');

const GOES_ON = { onError: 'continueRegularOutput' };
const WALLETS = { walletSource: 'list', walletList: `${SAVINGS}, Savings` };

const everyTwoSeconds = () =>
	node(
		'scheduleTrigger',
		{ rule: { interval: [{ field: 'seconds', secondsInterval: 2 }] } },
		{ typeVersion: 1.2 },
	);

function conditionOf(type, field, rightValue, operation = 'equals') {
	const operator = { type: 'string', operation };
	const conditions = {
		options: { typeValidation: 'loose', version: 2 },
		combinator: 'and',
		conditions: [{ leftValue: `={{ $json.${field} }}`, rightValue, operator }],
	};
	return node(type, { conditions, looseTypeValidation: true }, { typeVersion: 2.2 });
}

/** Connects a row of nodes to the second output of one in the workflow. */
function withBranch(workflow, from, ...row) {
	const { nodes, connections } = chain('', ...row);
	workflow.connections[from].main[1] = [{ node: row[0].name, type: 'main', index: 0 }];
	return {
		...workflow,
		nodes: [...workflow.nodes, ...nodes],
		connections: { ...workflow.connections, ...connections },
	};
}

const headlines = (texts) => texts.map((text) => text.split('\n').slice(0, 2).join(' '));

class Guides {
	constructor({ api, page, credentials }) {
		Object.assign(this, { api, page, credentials });
	}

	chaos(type, parameters, typeVersion, more) {
		const credentials = { chaosApi: this.credentials.chaosApi };
		return node(type, parameters, { credentials, typeVersion, ...more });
	}

	sender(channel, parameters) {
		const sender = senderFor(channel, this.credentials);
		return { ...sender, parameters: { ...sender.parameters, ...parameters } };
	}

	toChat(chatId, options = {}, name = 'Outbox') {
		const telegram = this.sender('telegram', { chatId });
		return [node('chaosOutbox', { options }, { name }), { ...telegram, name: `To ${chatId}` }];
	}

	toMail(toEmail, options = {}) {
		return [node('chaosOutbox', { channel: 'email', options }), this.sender('email', { toEmail })];
	}

	async publish(workflow) {
		const saved = await this.api.add(workflow);
		await this.api.publish(saved);
		return saved;
	}

	async alertToYourPhone() {
		const { api, page } = this;
		const form = { asset: 'ETH', condition: 'below', targetPrice: '3,000' };
		const create = this.chaos('chaosAlertsSubscription', form, 1.3);
		const created = await api.run(await api.add(chain('Subscribe', node('manualTrigger'), create)));
		expect(outputOf(created, create.name)).toMatchObject([{ alreadyExisted: false }]);
		expect(await page.text()).toContain('Your new subscription fires once you have published');

		const hour = new Date().getUTCHours();
		const quiet = { quietFrom: `${hour}:00`, quietUntil: `${(hour + 2) % 24}:00` };
		const trigger = this.chaos('chaosInboxTrigger', { pollTimes: EVERY_TWO_SECONDS }, 1.1);
		const row = chain(
			'My phone',
			trigger,
			...this.toChat('1', { ...quiet, fallbackMinutes: 0.05 }),
		);
		const workflow = await this.publish({
			...withBranch(row, 'Outbox', ...this.toMail('second@example.com')),
			settings: { ...row.settings, timezone: 'UTC' },
		});
		await page.told('chat 1', 'ETH');

		expect(await page.alert('chaos', 'warning')).toContain('"My phone" finds it at its next look');
		await waitFor('the mild alert to be held', async () =>
			/Waiting: 1 alert.*quiet hours/.test(hintsOf(await api.run(workflow), 'Outbox')),
		);
		return workflow;
	}

	/** Goes on with the workflow of the first guide, and needs the bot for itself. */
	async knowWhenItIsBroken(workflow) {
		const { page } = this;
		await page.press('Block the bot');
		await page.alert('chaos', 'error');
		expect(await page.told('second@example.com', 'BTC')).toHaveLength(1);
		expect(await page.html()).toContain('the bot was blocked');
		await page.press('Unblock the bot');

		const texts = await page.told('chat 1', '🟠 Error');
		// The rest are the tests in the editor, which send at once.
		expect(headlines(texts).filter((text) => !text.startsWith('🟡'))).toEqual([
			'🔴 Critical Made up: ETH is below $3,000',
			expect.stringMatching(/^🟠 Error.* Made up: BTC/),
		]);
		await this.api.unpublish(workflow);
	}

	async ifAStepFails() {
		const mail = this.toMail('errors@example.com', { cooldownMinutes: 360 });
		const { id } = await this.publish(chain('My errors', node('errorTrigger'), ...mail));
		const failing = chain(
			'Failing',
			everyTwoSeconds(),
			node('stopAndError', { errorMessage: 'No' }),
		);
		const workflow = await this.publish({ ...failing, settings: { errorWorkflow: id } });

		await this.page.told('errors@example.com', '"Failing" failed at');
		await this.api.unpublish(workflow);
	}

	async alertsByTeam() {
		const { api, page } = this;
		const secret = 'a long password';
		const credentials = await api.addCredential('chaosSenderSecretApi', { secret });
		const trigger = node('chaosWebhookTrigger', { sender: 'alertmanager' }, { credentials });
		const row = chain(
			'Teams',
			trigger,
			conditionOf('if', 'labels.team', 'defi'),
			...this.toChat('2'),
		);
		await this.publish(withBranch(row, 'if', ...this.toChat('3', {}, 'For the rest')));

		expect(await page.alert('alertmanager', 'info', { team: '', secret })).toContain(
			'Handed to "Teams"',
		);
		await page.alert('alertmanager', 'unknown', { team: 'defi', secret });
		await page.told('chat 2', 'MadeUpOutage');
		await page.press('Resolve the last one');

		expect(headlines(await page.told('chat 2', 'Resolved'))).toEqual([
			expect.stringMatching(/^⚪ Unknown severity MadeUpOutage/),
			expect.stringMatching(/^✅ Resolved.* MadeUpOutage/),
		]);
		expect(await page.told('chat 3', 'MadeUpOutage')).toEqual([expect.stringContaining('Info')]);
	}

	/** Needs the account's alerts for itself. */
	async severalSenders() {
		const { page } = this;
		const output = 'normalized';
		const chaos = this.chaos('chaosWebhookTrigger', { registration: 'automatic', output }, 1.5);
		const credentials = { chaosSenderSecretApi: this.credentials.chaosSenderSecretApi };
		const seenty = node(
			'chaosWebhookTrigger',
			{ sender: 'seenty', output },
			{ name: 'Seenty', credentials },
		);
		const row = chain(
			'Senders',
			chaos,
			conditionOf('if', 'severity', 'critical'),
			...this.toChat('4'),
		);
		row.nodes.push(seenty);
		row.connections.Seenty = row.connections[chaos.name];
		const discord = this.sender('discord', { options: { wait: true } });
		await this.publish(withBranch(row, 'if', node('chaosOutbox', { channel: 'discord' }), discord));

		expect(await page.alert('chaos', 'warning')).toContain('Handed to "Senders"');
		await page.alert('seenty', 'critical');
		await page.told('chat 4', 'Made-up host');
		await page.press('Resolve the last one');

		expect(await page.told('chat 4', 'Resolved')).toHaveLength(2);
		expect(headlines(await page.told("webhook's channel", 'BTC'))).toEqual([
			expect.stringMatching(/^🟡 Warning Made up: BTC is below \$[\d,]+$/),
		]);
	}

	async askFromTelegram() {
		const { page } = this;
		const credentials = { telegramApi: this.credentials.telegramApi };
		const more = { credentials, typeVersion: 1.2, webhookId: crypto.randomUUID() };
		const options = { sessionId: '={{ $json.message.chat.id }}' };
		const question = { prompt: '={{ $json.message.text }}', ...WALLETS, options };
		const row = chain(
			'My bot',
			node('telegramTrigger', { updates: ['message'] }, more),
			conditionOf('filter', 'message.chat.id', '5'),
			conditionOf('if', 'message.text', '/', 'notStartsWith'),
			this.chaos('chaosChat', question, 1.2, GOES_ON),
			node('chaosMessage'),
			this.sender('telegram', { chatId: '5' }),
		);
		const hint = this.sender('telegram', { chatId: '5', text: 'Write me a question.' });
		await this.publish(withBranch(row, 'if', { ...hint, name: 'Hint' }));

		await page.ask('From a stranger', '666');
		await page.ask('/start', '5');
		await page.told('chat 5', 'Write me a question');
		await page.ask('Why?', '5');

		expect(await page.told('chat 5', 'You asked: Why?')).toHaveLength(2);
		expect(await page.text()).not.toContain('From a stranger');
	}

	async morningDigest() {
		const prompt =
			'List my holdings and debts in one table, with the columns Wallet, Chain, Asset, Amount, Value (USD) and Type';
		const row = chain(
			'My digest',
			everyTwoSeconds(),
			this.chaos('chaosChat', { prompt, ...WALLETS, output: 'rows' }, 1.2, GOES_ON),
			node('chaosMessage', { channel: 'email' }),
			this.sender('email', { toEmail: 'digest@example.com' }),
		);

		await this.api.run(await this.api.add(row));

		expect(await this.page.textsTo('digest@example.com')).toEqual([
			'Made-up holdings: total $8,700.00',
		]);
	}

	async guardALoan() {
		const { page } = this;
		const [endpoint] = /http:\S+aave/.exec(await page.text());
		const { query } = require('../../examples/10-health-factor.json').nodes[1].parameters;
		const watch = node('chaosWatch', {
			operation: 'limit',
			valueColumn: 'healthFactor',
			limit: '1.3',
			levels: { level: [{ limit: '1.1' }] },
			margin: '0.05',
			options: { label: 'Treasury on Aave' },
		});
		const aave = node('graphql', { endpoint, query }, GOES_ON);
		const workflow = await this.publish(
			chain('My loan', everyTwoSeconds(), aave, watch, ...this.toChat('6')),
		);
		await waitFor('a first check', async () => (await this.api.list(workflow, ['success'])).count);

		await page.press('Change the loan', { healthFactor: '1.02' });

		expect(headlines(await page.told('chat 6', '1.02'))).toEqual([
			'🔴 Critical Treasury on Aave: health factor 1.02, below 1.1 (was 1.41)',
		]);
		await this.api.unpublish(workflow);
	}

	async whatChanged() {
		const form = { resource: 'wallet', operation: 'getHoldings', ...WALLETS };
		const holdings = this.chaos('chaosPortfolio', form, 1.1, GOES_ON);
		const watch = node('chaosWatch', { minimumChange: '1%' });
		const workflow = await this.publish(
			chain('My wallets', everyTwoSeconds(), holdings, watch, ...this.toChat('7')),
		);

		await this.page.told('chat 7', 'Now watching Quantity in 2 rows');
		await this.api.unpublish(workflow);
	}
}

module.exports = { Guides };
