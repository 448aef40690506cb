const { writeMessage } = require('../../nodes/ChaosMessage/message');
const { contentOf, readInputs } = require('../../nodes/ChaosMessage/read');
const { valuesIn } = require('../../nodes/ChaosMessage/read/values');

const show = valuesIn('Europe/Zurich');

const partsOf = (channel, items, maxParts = 1000) =>
	writeMessage(contentOf(readInputs(items), show), { channel, maxParts });

const textOf = (channel, ...items) =>
	partsOf(channel, items)
		.map(({ text }) => text)
		.join('\n');

const alertOf = (headline, more) => ({ headline, severity: 'critical', ...more });

const answerOf = (text, more) => ({ text, sessionId: 's', ...more });

module.exports = { show, partsOf, textOf, alertOf, answerOf };
