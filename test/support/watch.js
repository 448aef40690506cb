const { StoredMemory } = require('../../nodes/ChaosWatch/storedMemory');
const { rulesOf } = require('../../nodes/ChaosWatch/settings');
const { watch } = require('../../nodes/ChaosWatch/watch');
const { holdingsIn } = require('../../nodes/ChaosPortfolio/wallet/holdingsIn');
const { Transcript } = require('../../nodes/shared/chat/transcript');
const { textOf } = require('./messages');

const DAY = 86_400_000;
const START = Date.UTC(2026, 0, 5, 8);

const [A, B] = ['1a', '2b'].map((pair) => `0x${pair.repeat(20)}`);
const WALLETS = [
	{ address: A, chain: 'ethereum', name: 'Savings' },
	{ address: B, chain: 'base' },
];

/** What Get Holdings makes of a reply with these events. */
function holdingsOf(events, wallets = WALLETS, asOf = new Date(START).toISOString()) {
	const [transcript, warnings, asked] = [new Transcript(), [], []];
	for (const event of events) transcript.add(event);
	const question = { wallets, sessionId: asOf, asOf };
	const warn = (text) => warnings.push(text);
	const items = holdingsIn(transcript, question, warn, (each) => asked.push(...each));
	return { items, warnings, asked };
}

/** Holds one shelf. Each call lets other runs go first, as a real store does. */
class StoreInMemory {
	slots = new Map();

	async read() {
		return new Map(this.slots);
	}

	async get(_, key) {
		return this.slots.get(key);
	}

	async write(changes, expected) {
		if (this.slots.get(expected.key) !== expected.value) return false;
		for (const { key, value } of changes) this.slots.set(key, value);
		return true;
	}
}

/** A Watch on a made-up clock, which moves on before each run. */
class WatchOverTime {
	store = new StoreInMemory();

	now = START - DAY;

	step = DAY;

	constructor(parameters, typeVersion) {
		this.node = { parameters: { options: {}, ...parameters }, typeVersion };
		this.parameters = this.node.parameters;
	}

	/** Gives the items that it outputs. */
	async run(items, run) {
		this.now += this.step;
		const rules = rulesOf({
			getNode: () => this.node,
			getNodeParameter: (name, _, usual) => this.parameters[name] ?? usual,
		});
		const context = { watchId: 'w', isTest: false, isRepeat: false, ...run };
		const stored = new StoredMemory(this.store, 'workflow/w', 'Watch');
		const { news, remarks } = await watch(items, rules, stored, context, () => this.now);
		this.remarks = remarks.join('\n');
		return news.map(({ json }) => json);
	}

	refusal(items, run) {
		return this.run(items, run).catch(({ message, parts }) => `${message}. ${parts.advice}`);
	}
}

const watchChanges = (parameters, version = 1.1) =>
	new WatchOverTime({ operation: 'changes', valueColumn: 'amount', ...parameters }, version);

const watchLimit = (parameters, version = 1.1) =>
	new WatchOverTime(
		{
			operation: 'limit',
			valueColumn: 'Health Factor',
			condition: 'below',
			limit: 1.3,
			severity: 'critical',
			...parameters,
		},
		version,
	);

/** Such as further([1.1, 'critical']). */
const further = (...levels) => ({
	level: levels.map(([limit, severity]) => ({ limit, severity })),
});

const loan = (value, more) => ({ Wallet: 'Savings', 'Health Factor': value, ...more });

/** What is said after each run. A value stands for the one loan, and a list for the run's items. */
async function saidAfter(watch, ...runs) {
	const said = [];
	for (const run of runs) {
		const alerts = await watch.run(Array.isArray(run) ? run : [loan(run)]);
		said.push(alerts.map(({ event }) => event.replace('limit.', '')).join('+') || '-');
	}
	return said.join(' ');
}

const coins = (amounts) => Object.entries(amounts).map(([symbol, amount]) => ({ symbol, amount }));
const inShort = (items) =>
	items.map(
		(each) =>
			each.watchNote ?? `${each.symbol ?? each.Token} ${each.change} ${each.before} ${each.after}`,
	);

/** Of the message, without its times. */
const linesOf = (items) =>
	textOf('plain', ...items)
		.split(/\n+/)
		.filter((line) => !/ Jan 2026/.test(line));

async function started(rows, parameters, version) {
	const watch = watchChanges(parameters, version);
	expect(inShort(await watch.run(rows))).toEqual(['baseline']);
	return watch;
}

module.exports = {
	coins,
	further,
	linesOf,
	loan,
	saidAfter,
	inShort,
	started,
	A,
	B,
	DAY,
	START,
	WALLETS,
	holdingsOf,
	watchChanges,
	watchLimit,
};
