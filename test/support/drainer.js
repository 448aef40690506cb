// A published Outbox without n8n: its drainer and ledger, on a made-up clock, store and chat.
const { Drainer } = require('../../nodes/ChaosOutbox/drain/drainer');
const { OutboxStore, newId } = require('../../nodes/ChaosOutbox/drain/outboxStore');
const { storeWhatIsNew } = require('../../nodes/ChaosOutbox/drain/storeWhatIsNew');
const { itemsToStore } = require('../../nodes/ChaosOutbox/rules/input');
const { MadeUpClock } = require('./madeUpClock');
const { MemoryStore } = require('./memoryStore');
const { ZONE, rulesOf } = require('./timeline');

class MadeUpOutbox {
	clock = new MadeUpClock('2026-06-10T12:00:00+02:00');

	store = new MemoryStore();

	outbox = new OutboxStore(this.store, 'test');

	/** Gives a refusal, or else what more is known of the send. It may take its time. */
	chat = () => undefined;

	sent = [];

	tries = [];

	givenUp = [];

	timeZone = ZONE;

	/** For the time zone. */
	questions = 0;

	savesFailedExecutions = true;

	warnings = [];

	#executions = 0;

	get texts() {
		return this.sent.map(({ text }) => text);
	}

	timesTold(words) {
		return this.texts.join('\n').split(words).length - 1;
	}

	/** Starts a drainer, as publishing or starting n8n does. */
	publish(options = this.options, inherited = undefined) {
		this.options = options;
		this.rules = rulesOf({ typeVersion: 1.1, ...options });
		this.process = this.clock.forOneProcess();
		const host = {
			timeZone: this.timeZone,
			send: (items, attempt) => this.#send(items, attempt),
			giveUp: async (givenUp) => this.givenUp.push(givenUp) > 0 && this.savesFailedExecutions,
			askForTimeZone: async () => (this.questions++, this.timeZone),
			warn: (problem) => this.warnings.push(problem.message ?? problem),
		};
		this.drainer = new Drainer(this.outbox, this.rules, host, this.process, inherited);
		return this;
	}

	/** After a change to the Outbox. */
	republish(options) {
		void this.drainer.close();
		return this.publish(options, this.drainer.handOver());
	}

	kill() {
		this.process.stop();
		return this;
	}

	/** Gives what n8n keeps of an execution, which Retry takes up again. */
	beginExecution() {
		return { startedAt: this.clock.now() };
	}

	/** The Outbox's step in an execution that brings items. */
	async takeIn(items, { to = null, origin, retryOf, startedAt = retryOf?.startedAt } = {}) {
		const now = this.clock.now();
		const receivedAt = retryOf ? startedAt : now;
		const arrival = {
			run: newId(receivedAt),
			execution: ++this.#executions,
			receivedAt,
			startedAt: startedAt ?? now,
			...(retryOf && { retry: 'dated', requeuedAt: now }),
			timeZone: this.timeZone,
		};
		const address = { to, isToFixed: false, title: null };
		const input = items.map((json) => ({ json, origin, address }));
		const wholeItems = itemsToStore(input, arrival, this.rules.channel === 'items');
		await storeWhatIsNew(this.outbox, wholeItems, { ...this.rules, now });
	}

	async #send([item], { timeZone, onlyTo }) {
		if (timeZone !== this.timeZone) return { verdict: 'unknown', timeZone: this.timeZone };
		this.tries.push({ ...item, at: this.clock.now() });
		const answer = await this.chat(item, onlyTo);
		if (answer?.cause) return { verdict: 'failed', refusal: answer };
		this.sent.push({ ...item, ...answer, at: this.clock.now() });
		return { verdict: 'sent', ...answer };
	}

	pass(ms) {
		return this.clock.pass(ms);
	}
}

module.exports = { MadeUpOutbox };
