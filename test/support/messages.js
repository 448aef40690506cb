const { writeMessage } = require('../../nodes/shared/message/message');
const { contentOf, readInputs } = require('../../nodes/shared/message/read');
const { valuesIn } = require('../../nodes/shared/message/read/values');
const { messagesOf } = require('../../nodes/ChaosOutbox/rules/straightOn');
const { itemsToStore } = require('../../nodes/ChaosOutbox/rules/input');
const { normalize } = require('../../nodes/shared/alerts/normalize');
const { asItem } = require('../../nodes/shared/alerts/payload');
const { custom } = require('../../nodes/shared/alerts/senders/custom');
const { rulesOf, ZONE } = require('./timeline');

const CHANNELS = ['telegram', 'slack', 'discord', 'email', 'plain'];

const show = valuesIn(ZONE);

const partsOf = (channel, items, maxParts = 1000, origin) =>
	writeMessage(
		contentOf(
			readInputs(items, () => origin),
			show,
		),
		{ channel, maxParts },
	);

/** As the newest Chaos Message writes them. */
const phonePartsOf = (channel, items) =>
	writeMessage(contentOf(readInputs(items), show, true), { channel, maxParts: 1000 });

const textOf = (channel, ...items) =>
	partsOf(channel, items)
		.map(({ text }) => text)
		.join('\n');

/** What an Outbox writes of one item. */
function lettersOf(channel, json, origin) {
	const address = { to: null, isToFixed: false, title: null };
	const arrival = { run: 'run', execution: 1, receivedAt: Date.now(), timeZone: ZONE };
	const entries = itemsToStore([{ json, origin, address }], arrival, false);
	return messagesOf(entries, rulesOf({ channel }), { now: arrival.receivedAt, timeZone: ZONE }).map(
		(each) => each.json,
	);
}

/** The item that the Custom sender makes of a body, and its origin, for either output. */
function outputsOf(body) {
	const origin = { sender: 'custom', named: {} };
	return [
		[asItem(body), { ...origin, ownFields: Object.keys(asItem(body)) }],
		[normalize(custom, body), origin],
	];
}

const alertOf = (headline, more) => ({ headline, severity: 'critical', ...more });

const answerOf = (text, more) => ({ text, sessionId: 's', ...more });

module.exports = {
	CHANNELS,
	show,
	partsOf,
	phonePartsOf,
	lettersOf,
	outputsOf,
	textOf,
	alertOf,
	answerOf,
};
