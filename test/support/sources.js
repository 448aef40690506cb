// Sources for an Outbox on the made-up clock.
const { MadeUpOutbox } = require('./drainer');
const { MINUTE } = require('./timeline');

const INBOX = { id: 'inbox', name: 'Chaos Alert', kind: 'inbox' };

const WATCH = {
	id: 'watch',
	name: 'Health Factor',
	kind: 'watch',
	store: 'file',
	before: [
		{ name: 'Every 5 Minutes', isOff: false },
		{ name: 'Ask Aave', isOff: false },
	],
};

const WEBHOOK = {
	id: 'hook',
	name: 'From Chaos',
	kind: 'webhook',
	store: 'file',
	registration: {},
};

const REVOKED = { cause: 'Chaos refused the API key (401).' };

const HEARTBEAT = { heartbeatUrl: 'http://127.0.0.1:1/ping' };

/** It is published at 12:00 in Zurich, unless another start is given. */
function outboxWith(sources, options, layout, start) {
	const outbox = new MadeUpOutbox();
	if (start) outbox.clock.time = Date.parse(start);
	outbox.layout = { ...outbox.layout, sources, ...layout };
	return outbox.publish(options);
}

/** A check each minute, or at longer pauses. */
async function keepChecking(outbox, source, minutes, seen, every = 1) {
	for (let passed = 0; passed < minutes; passed += every) {
		await outbox.check(source, seen);
		await outbox.pass(every * MINUTE);
	}
}

const headlinesOf = ({ texts }) => texts.map((text) => text.split('\n').slice(0, 2).join(' | '));

module.exports = {
	HEARTBEAT,
	INBOX,
	REVOKED,
	WATCH,
	WEBHOOK,
	headlinesOf,
	keepChecking,
	outboxWith,
};
