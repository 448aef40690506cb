// What the buttons of the Messages page do. The user's workflows come first, and the demo's own
// steps in only when none of them listens.
const { deliver, fire, madeUpAlert } = require('../../simulator/firing');
const { MONITORS } = require('../../simulator/monitors');
const { post } = require('../host/deliver');
const { findListeners, inboxTriggersOf, webhookTriggersOf } = require('./listeners');
const { waitingSubscriptions } = require('./subscriptions');

/**
 * @import { AlertForm } from '../../simulator/channels/page'
 * @import { Problem } from '../../simulator/monitors'
 * @import { Listener } from './listeners'
 */

const NOBODY = 'No published workflow of yours listens for that';

const TO_OWN_WORKFLOW = `${NOBODY}, so the demo's own took it.`;

/** @type {(receiver: string, status?: number) => string} */
function outcomeOf(receiver, status) {
	if (status === 200) return `Handed to ${receiver}.`;
	if (status === 401) return `Refused by ${receiver}: its credential has another secret.`;
	return `Not taken by ${receiver}: ${status ? `n8n answered ${status}` : 'no answer came'}.`;
}

class Buttons {
	#count = 0;

	/** @type {Array<{ form: AlertForm, problem: Problem }>} */
	#open = [];

	/**
	 * @param {import('../host/api').N8nApi} api
	 * @param {import('./state').State} state
	 * @param {import('../../simulator/channels/bot').Bot} bot
	 */
	constructor(api, state, bot) {
		this.api = api;
		this.state = state;
		this.bot = bot;
		this.hasSimulatedKey = state.simulated !== undefined;
		this.senders = [...(this.hasSimulatedKey ? ['Chaos'] : []), 'Alertmanager', 'Seenty'];
	}

	noteOnSubscriptions() {
		const { length } = waitingSubscriptions(this.state);
		if (length === 0) return '';
		const count =
			length === 1 ? 'Your new subscription fires' : `Your ${length} new subscriptions fire`;
		return `${count} once you have published a workflow that gets Chaos's alerts.`;
	}

	/** @param {AlertForm} form */
	async makeUpAlert(form) {
		const { sender, severity, team } = form;
		if (sender === 'chaos') return await this.#fromChaos(severity);
		if (sender === 'seenty' && severity === 'unknown')
			return 'A monitor that is down always has a severity. Choose another.';
		const problem = { host: `host-${++this.#count}`, severity, team, beganAt: new Date().toJSON() };
		this.#open.push({ form, problem });
		return await this.#fromMonitor(form, problem);
	}

	async resolveAlert() {
		const last = this.#open.pop();
		if (!last) return 'No alert of Alertmanager or Seenty is open.';
		return await this.#fromMonitor(last.form, { ...last.problem, endedAt: new Date().toJSON() });
	}

	/**
	 * @param {number} chat
	 * @param {string} text
	 */
	async writeToBot(chat, text) {
		if (this.bot.webhook.url)
			return outcomeOf("the bot's workflow", await this.bot.receive(chat, { text }));
		const { ofDemo } = await findListeners(this.api, this.state);
		const entrance = ofDemo.find(({ type }) => type.endsWith('.webhook'));
		return await this.#toOwnWorkflow(entrance, async (url) => {
			return (await post(url, { body: JSON.stringify({ text }) })).status;
		});
	}

	/** Leaves the simulated account as it is. */
	async alertOwnWorkflow(alert = madeUpAlert(this.#newSubscription())) {
		const { ofDemo } = await findListeners(this.api, this.state);
		return await this.#toOwnWorkflow(webhookTriggersOf(ofDemo, 'chaos')[0], (url) =>
			deliver(alert, { url, secret: this.state.webhookSecret }),
		);
	}

	/** Each with another price, so that its messages can be told apart. */
	#newSubscription() {
		const price = 80_000 - 100 * (this.#count++ % 500);
		const alert = {
			alert_type: 'price_change',
			asset: 'BTC',
			condition: 'below',
			target_price: price,
		};
		return { id: 'made-up', alert, channels: { webhook: true } };
	}

	/** @param {string} severity */
	async #fromChaos(severity) {
		const { simulated } = this.state;
		if (!simulated) return "Only the simulator makes up Chaos's alerts.";
		const subscription = this.#newSubscription();
		const alert = madeUpAlert(subscription, severity);
		const status = await fire(simulated, subscription, alert);
		const url = simulated.contacts.webhookUrl;
		const { ofUser } = await findListeners(this.api, this.state).catch(() => ({ ofUser: null }));
		if (!ofUser) return 'The simulator has sent it. n8n does not let the demo see who gets it.';
		const outcomes = inboxTriggersOf(ofUser).map(
			({ workflow }) => `"${workflow}" finds it at its next look, by default within a minute.`,
		);
		const owner = ofUser.find((each) => each.url === url);
		if (url)
			outcomes.unshift(outcomeOf(owner ? `"${owner.workflow}"` : "the account's URL", status));
		return outcomes.join(' ') || (await this.alertOwnWorkflow(alert));
	}

	/**
	 * @param {AlertForm} form
	 * @param {Problem} problem
	 */
	async #fromMonitor({ sender, secret: typed }, problem) {
		const monitor = MONITORS.get(sender);
		if (!monitor) return 'Choose who the alert is from.';
		const { webhookSecret, credentials } = this.state;
		/** @type {(url: string, secret?: string) => Promise<number | undefined>} */
		const send = async (url, secret = webhookSecret) =>
			(await post(url, monitor(problem, secret))).status;
		const { ofUser, ofDemo } = await findListeners(this.api, this.state);
		const outcomes = [];
		for (const trigger of webhookTriggersOf(ofUser, sender)) {
			const name = `"${trigger.workflow}"`;
			if (trigger.credentials?.chaosSenderSecretApi?.id === credentials?.chaosSenderSecretApi.id)
				outcomes.push(outcomeOf(name, await send(trigger.url)));
			else if (typed) outcomes.push(outcomeOf(name, await send(trigger.url, typed)));
			else outcomes.push(`${name} has a credential of your own, so enter its secret above.`);
		}
		return outcomes.join(' ') || this.#toOwnWorkflow(webhookTriggersOf(ofDemo, sender)[0], send);
	}

	/**
	 * @param {Listener | undefined} trigger
	 * @param {(url: string) => Promise<number | undefined>} send
	 */
	async #toOwnWorkflow(trigger, send) {
		if (!trigger) return `${NOBODY}. Follow a guide, or publish an example.`;
		const status = await send(trigger.url);
		return status === 200 ? TO_OWN_WORKFLOW : outcomeOf(`"${trigger.workflow}"`, status);
	}
}

module.exports = { Buttons };
