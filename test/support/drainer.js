// A published Outbox without n8n: its drainer and ledger, on a made-up clock, store and chat.
const { Drainer } = require('../../nodes/ChaosOutbox/drain/drainer');
const { OutboxStore, newId } = require('../../nodes/ChaosOutbox/drain/outboxStore');
const { itemsToStore } = require('../../nodes/ChaosOutbox/rules/item');
const { MadeUpClock } = require('./madeUpClock');
const { MemoryStore } = require('./memoryStore');
const { ZONE, rulesOf } = require('./timeline');

class MadeUpOutbox {
	clock = new MadeUpClock('2026-06-10T12:00:00+02:00');

	store = new MemoryStore();

	outbox = new OutboxStore(this.store, 'test');

	/** Gives a refusal, or nothing to accept the item. It may take its time. */
	chat = () => undefined;

	sent = [];

	givenUp = [];

	warnings = [];

	#executions = 0;

	get texts() {
		return this.sent.map(({ text }) => text);
	}

	timesTold(words) {
		return this.texts.join('\n').split(words).length - 1;
	}

	/** Starts a drainer, as publishing or starting n8n does. */
	publish(options) {
		this.rules = rulesOf(options);
		this.process = this.clock.forOneProcess();
		const host = {
			timeZone: ZONE,
			send: async ([item]) => {
				const refusal = await this.chat(item);
				if (!refusal) this.sent.push({ ...item, at: this.clock.now() });
				return refusal;
			},
			giveUp: async (givingUp) => this.givenUp.push(givingUp) > 0,
			warn: (problem) => this.warnings.push(problem.message ?? problem),
		};
		this.drainer = new Drainer(this.outbox, this.rules, host, this.process);
		return this;
	}

	kill() {
		this.process.stop();
		return this;
	}

	/** The Outbox's step in an execution that brings items. */
	async takeIn(items, { to = null } = {}) {
		const receivedAt = this.clock.now();
		const execution = ++this.#executions;
		const arrival = { run: newId(receivedAt), execution, receivedAt, timeZone: ZONE };
		const input = items.map((json) => ({ json, address: { to, isToFixed: false, title: null } }));
		await this.outbox.handIn(itemsToStore(input, arrival, this.rules.channel === 'items'));
	}

	pass(ms) {
		return this.clock.pass(ms);
	}
}

module.exports = { MadeUpOutbox };
