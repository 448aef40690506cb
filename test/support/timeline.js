// One recipient's queue against a made-up clock, chat and store.
const { itemsToStore } = require('../../nodes/ChaosOutbox/rules/input');
const { sortable } = require('../../nodes/ChaosOutbox/rules/item');
const { laterPartsOf, messageOf } = require('../../nodes/ChaosOutbox/rules/outgoingMessage');
const { Queue } = require('../../nodes/ChaosOutbox/rules/queue');
const { settingsOf } = require('../../nodes/ChaosOutbox/settings');

const [SECOND, MINUTE, HOUR] = [1000, 60_000, 3_600_000];

const ZONE = 'Europe/Zurich';

const rulesOf = ({ channel = 'plain', typeVersion = 1, ...options } = {}) =>
	settingsOf({ typeVersion, parameters: { channel, options } });

class Timeline {
	/** Gives a refusal, or nothing to accept the item. */
	chat = () => undefined;

	sent = [];

	tries = [];

	givenUp = [];

	stored = { entries: new Map(), told: new Map(), progress: undefined };

	/** Crash after the next send, before it is recorded. */
	crashesAfterSend = false;

	#runs = 0;

	#bodies = new Map();

	constructor(options, start = '2026-06-10T12:00:00+02:00') {
		this.rules = rulesOf(options);
		this.now = this.start = Date.parse(start);
		this.restart();
	}

	get texts() {
		return this.sent.map(({ text }) => text);
	}

	/** Seconds from the start to each message. */
	get seconds() {
		return this.sent.map(({ at }) => (at - this.start) / SECOND);
	}

	get #moment() {
		return { now: this.now, timeZone: ZONE };
	}

	restart() {
		const { stored } = this;
		const keep = (map) => (key, value) =>
			value ? map.set(key, JSON.stringify(value)) : map.delete(key);
		const journal = {
			item: keep(stored.entries),
			notified: keep(stored.told),
			progress: (progress) => (stored.progress = progress && JSON.stringify(progress)),
		};
		this.queue = new Queue(this.rules, journal, {
			items: [...stored.entries.values()].map((text) => JSON.parse(text)),
			notified: [...stored.told].map(([key, text]) => [key, JSON.parse(text)]),
			progress: stored.progress && JSON.parse(stored.progress),
		});
		return this;
	}

	/** Adds the items of one execution, and sends nothing yet. */
	add(items, { execution = this.#runs + 1, title = null } = {}) {
		const address = { to: null, isToFixed: false, title };
		const run = sortable(++this.#runs);
		const arrival = { run, execution, receivedAt: this.now, timeZone: ZONE };
		const addressed = items.map((json) => ({ json, address }));
		this.#keep(itemsToStore(addressed, arrival, this.rules.channel === 'items'));
		return this;
	}

	arrive(...items) {
		return this.add(items).pass(0);
	}

	pass(ms) {
		const end = this.now + ms;
		for (let steps = 0; steps < 100_000; steps++) {
			const step = this.queue.next(this.#moment);
			if (step.send) this.#send(step.send);
			else if (step.giveUp) {
				for (const { id } of step.giveUp.items) this.givenUp.push(this.#bodies.get(id));
				this.queue.gaveUp(step.giveUp, this.now);
			} else if (step.waitUntil <= end) this.now = step.waitUntil;
			else return Object.assign(this, { now: end });
		}
		throw new Error('The queue never came to rest');
	}

	#keep(wholeItems) {
		for (const { item, body } of wholeItems) {
			this.#bodies.set(item.id, body);
			this.queue.add(item);
		}
	}

	#send(draft) {
		const message = messageOf(draft, ({ id }) => this.#bodies.get(id));
		const [item] = message.items;
		const refusal = item && this.chat(item);
		if (item) this.tries.push({ ...item, at: this.now });
		if (refusal) return this.queue.failed(message, refusal, this.#moment);
		if (item) this.sent.push({ ...item, at: this.now });
		if (!this.crashesAfterSend || !item) {
			this.queue.sent(message, this.now);
			return this.#keep(laterPartsOf(message));
		}
		this.crashesAfterSend = false;
		this.sent.at(-1).isUnrecorded = true;
		this.restart();
	}
}

/** As the trigger normalizes it. Its ID is its headline, unless one is given. */
const alert = (headline, { id = headline, ...more } = {}) => ({
	sender: 'chaos',
	payload: { id },
	headline,
	severity: 'critical',
	status: 'triggered',
	key: null,
	summary: null,
	details: [],
	occurredAt: null,
	...more,
});

module.exports = { SECOND, MINUTE, HOUR, ZONE, Timeline, alert, rulesOf };
