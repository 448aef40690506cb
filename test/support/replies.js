// What Chaos Chat makes of a reply, without n8n.
const MarkdownIt = require('markdown-it');
const { toAnswer, toCompactAnswer, toEvents, toRows } = require('../../nodes/ChaosChat/outputs');
const { Page } = require('../../nodes/ChaosChat/page');
const { Transcript } = require('../../nodes/shared/chat/transcript');

const copyOf = (events) => JSON.parse(JSON.stringify(events));

function transcriptOf(events, { isEquity } = {}) {
	const transcript = new Transcript(isEquity);
	for (const event of copyOf(events)) transcript.add(event);
	return transcript;
}

const output =
	(shape, setting) =>
	(events, asked = {}) =>
		[shape(transcriptOf(events, asked), { sessionId: 's', ...asked }, setting)].flat();

const OUTPUTS = { events: output(toEvents, []), answer: output(toAnswer), rows: output(toRows) };

/** Table Rows in the newest version. */
const fullRowsOf = output(toRows, { withTitle: true, withText: true });

const toolAnswerOf = output(toCompactAnswer);

/** As HTML, by markdown-it, which n8n's chat page uses too. */
async function pageOf(events, { isEquity } = {}) {
	const sent = [];
	const page = new Page(new Transcript(isEquity), (markdown) => sent.push(markdown), false);
	for (const event of copyOf(events)) await page.add(event);
	await page.finish();
	return new MarkdownIt().render(sent.join(''));
}

const markdownTable = (headers, ...rows) =>
	[headers, headers.map(() => '---'), ...rows]
		.map((cells) => `| ${cells.join(' | ')} |`)
		.join('\n');

module.exports = { OUTPUTS, fullRowsOf, toolAnswerOf, pageOf, markdownTable };
