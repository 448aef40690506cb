const { writeMessage } = require('../../nodes/shared/message/message');
const { contentOf, readInputs } = require('../../nodes/shared/message/read');
const { valuesIn } = require('../../nodes/shared/message/read/values');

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
