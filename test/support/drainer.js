// A published Outbox without n8n: its drainer and ledger, on a made-up clock, store and chat.
const { Drainer } = require('../../nodes/ChaosOutbox/drain/drainer');
const { OutboxStore, newId } = require('../../nodes/ChaosOutbox/drain/outboxStore');
const { storeWhatIsNew } = require('../../nodes/ChaosOutbox/drain/storeWhatIsNew');
const { digestOfLayout } = require('../../nodes/ChaosOutbox/drain/workflowView');
const { readRecords } = require('../../nodes/ChaosOutbox/silence/sources');
const { recordAfter, slotOfRecord } = require('../../nodes/shared/store/sourceRecords');
const { itemsToStore } = require('../../nodes/ChaosOutbox/rules/input');
const { MadeUpClock } = require('./madeUpClock');
const { MemoryStore } = require('./memoryStore');
const { ZONE, rulesOf } = require('./timeline');

const PLACE = 'workflow/outbox';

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

	/** Of the workflow as it is published now. */
	layout = { name: 'Alerts', sources: [], isSecond: false, hasFallback: false };

	/** The records that are in the process, which a restart loses. */
	records = new Map();

	registration = 'holds';

	/** The times of the calls. */
	heartbeats = [];

	heartbeatProblem = undefined;

	/** What left by Not Delivered, an entry for each execution. */
	passedOn = [];

	isSecondChannelUp = true;

	/** Executions that only ask for the time zone and the layout. */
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
			layout: this.layout,
			passOn: async (items, more) => {
				const isDone = this.isSecondChannelUp && this.layout.hasFallback;
				if (isDone) this.passedOn.push({ items, ...more, at: this.clock.now() });
				return { isDone, layout: this.layout };
			},
			askForWorkflow: async () => (
				this.questions++,
				{ timeZone: this.timeZone, layout: this.layout }
			),
			askForRegistration: async () => this.registration,
			readRecords: async (stores) => ({
				...(await readRecords(PLACE, this.records, stores === 'none' ? {} : { file: this.store })),
				mayMissFile: this.isQueueMode === true,
			}),
			callHeartbeat: async () => (this.heartbeats.push(this.clock.now()), this.heartbeatProblem),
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
		this.records = new Map();
		return this;
	}

	/** Leaves a source's record, as its node would. With a cause, the check failed. */
	async check({ id, name, kind }, seen = {}) {
		const check = { kind, name, at: this.clock.now(), ...seen };
		if (kind === 'inbox')
			return void this.records.set(id, recordAfter(this.records.get(id), check));
		const { shelf } = slotOfRecord(PLACE);
		const before = await this.store.get(shelf, id);
		const value = JSON.stringify(recordAfter(before && JSON.parse(before), check));
		await this.store.write([{ shelf, key: id, value }]);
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
		const addresses = [to].flat().map((each) => ({ to: each, isToFixed: false, title: null }));
		const input = items.flatMap((json) => addresses.map((address) => ({ json, origin, address })));
		const wholeItems = itemsToStore(input, arrival, this.rules.channel === 'items');
		await storeWhatIsNew(this.outbox, wholeItems, { ...this.rules, now });
	}

	async #send([item], { timeZone, onlyTo, layout, restsOnLayout }) {
		const seen = layout === digestOfLayout(this.layout) ? {} : { layout: this.layout };
		if (timeZone !== this.timeZone || (seen.layout && restsOnLayout)) {
			return { verdict: 'unknown', isOutdated: true, timeZone: this.timeZone, ...seen };
		}
		this.tries.push({ ...item, at: this.clock.now() });
		const answer = await this.chat(item, onlyTo);
		if (answer?.cause) return { verdict: 'failed', refusal: answer, ...seen };
		this.sent.push({ ...item, ...answer, at: this.clock.now() });
		return { verdict: 'sent', ...answer, ...seen };
	}

	pass(ms) {
		return this.clock.pass(ms);
	}
}

module.exports = { MadeUpOutbox };
