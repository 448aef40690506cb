// Telegram is judged by its own parser. Discord is judged by a third party's, and Slack by its rules.
const { parse: parseAsDiscord } = require('discord-markdown-parser');
const { foundByTelegram, parseAsTelegram } = require('../../simulator/channels/telegram');
const { alertOf, answerOf, partsOf, textOf: messageOf } = require('../support/messages');
const { fc, forAll, textOf } = require('../support/property');

const PIECES = [
	...'*_`[]()\\~|<>&#-!:@/. \n😀a1',
	...['```', '**', '||', '@everyone', '@someone', '<!channel>', '<@123456789012345678>', ':smile:'],
	...[
		'https://x.com/a_b',
		'claim.com',
		'tg://user?id=1',
		'/start',
		'[a](https://x.com)',
		'<b>',
		'1. ',
	],
];
// Control characters are replaced, a number or a time is reworded, and a URL loses its login.
const short = textOf(...PIECES)
	.map((text) => text.replace(/(?!\n)[\p{Cc}\u2028-\u202E\u2066-\u2069]/gu, ''))
	.filter((text) => /[^\s\d]/.test(text) && !/\d{4}/.test(text))
	.filter((text) => !/:\/\/[^\s/]*@|:\/\/[^\s/]*:\S*@/.test(text + text));
const long = fc
	.tuple(short, fc.integer({ min: 1, max: 900 }))
	.map(([text, times]) => text.repeat(times));
const hostile = fc.oneof({ weight: 5, arbitrary: short }, long);

const ATTRIBUTION = `\n\n_This message was sent automatically with _[n8n](https://n8n.io/?${'x'.repeat(170)})`;
const withoutNumber = (text, parts) => (parts > 1 ? text.replace(/^\(\d+\/\d+\)\n/, '') : text);
const squeezed = (text) => text.replace(/[\s\u200B\u2060]/g, '');

/** Items with the text in every place that a stranger can fill, and what they should show. */
function placesOf(name, text) {
	return [
		[
			[alertOf(`A${name}`, { summary: `B${text}`, details: [{ label: `C${name}`, value: name }] })],
			`🔴CriticalA${name}B${text}C${name}:${name}`,
		],
		[
			[
				{ X: name, Y: text },
				{ X: text, Y: name },
			],
			`X:Y${name}:${text}${text}:${name}`,
		],
	];
}

function showsAsWritten(channel, readPart, asShown = (text) => text) {
	forAll(short, hostile, (name, text) => {
		for (const [items, expected] of placesOf(name, text)) {
			const shown = partsOf(channel, items).map((part) =>
				withoutNumber(readPart(part.text), part.parts),
			);
			expect(squeezed(shown.join(''))).toBe(squeezed(asShown(expected)));
		}
	});
}

test('Telegram shows any text as written, within its limits, with no link or mention', () => {
	showsAsWritten('telegram', (text) => {
		const message = parseAsTelegram(text);
		expect(parseAsTelegram(text + ATTRIBUTION).entities.length).toBeLessThanOrEqual(100);
		expect(message.entities.filter(({ type }) => !/Bold|Italic|Code/.test(type._))).toEqual([]);
		expect(foundByTelegram(message)).toEqual([]);
		return message.text;
	});
});

test('Telegram takes any Markdown answer, with web links only', () => {
	forAll(hostile, (markdown) => {
		for (const { text } of partsOf('telegram', [answerOf(markdown)])) {
			const links = parseAsTelegram(text + ATTRIBUTION).entities.flatMap(
				({ type }) => type.url ?? [],
			);
			expect(links.filter((url) => !/^https?:\/\//.test(url))).toEqual([]);
		}
	});
});

test('Discord shows any text as written, within its limit, with no link or mention', () => {
	const types = new Set();
	const shownOf = ({ type, content, name }) => {
		types.add(type);
		if (type === 'twemoji') return name;
		return type === 'br' ? '\n' : Array.isArray(content) ? content.map(shownOf).join('') : content;
	};
	showsAsWritten('discord', (text) => {
		expect(text.length).toBeLessThanOrEqual(2000);
		expect(text).not.toMatch(/@(everyone|here|[!&]?\d)|^\s*(#|>|-|\d+\. )/m);
		types.clear();
		const shown = parseAsDiscord(text, 'extended').map(shownOf).join('');
		expect(['text', 'br', 'strong', 'em', 'inlineCode', 'twemoji']).toEqual(
			expect.arrayContaining([...types]),
		);
		return shown;
	});
});

test('Slack gets no control character, and every mark in a name stays in code', () => {
	const read = (text) => {
		expect(text.length).toBeLessThanOrEqual(3600);
		expect(text).not.toMatch(/[<>]|&(?!amp;|lt;|gt;)|@(everyone|channel|here)|^&gt;/m);
		const pieces = text
			.split('`')
			.map((piece, index) => (index % 2 ? piece : piece.replace(/[*_~]/g, '')));
		return pieces.join('').replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&');
	};
	showsAsWritten('slack', read, (text) => text.replaceAll('`', '\u02CB'));
});

test('an email holds no tag but ours, and its subject is one line', () => {
	forAll(short, (name) => {
		for (const [items] of placesOf(name, name)) {
			const [{ html, subject }] = partsOf('email', items);
			const ours =
				/<\/?(div|p|br|span|strong|table|thead|tbody|tr|th|td)( (dir|style)="[^"<>]*")?>/g;
			expect(html.replace(ours, '')).not.toMatch(/[<>"]/);
			expect(subject).not.toMatch(/[\r\n]/);
		}
	});
});

test.each(['javascript:alert(1)', 'tg://user?id=1', '//example.com'])('%s is no link', (url) => {
	expect(messageOf('slack', alertOf('A', { url }), answerOf(`[here](${url})`))).not.toContain('<');
});

test('a link shows where it really leads', () => {
	const url = 'https://aave.com@evil.example/claim';

	expect(messageOf('slack', alertOf('A', { url }))).toContain(
		'<https://evil.example/claim|Open on evil.example>',
	);
	expect(messageOf('slack', answerOf(`[aave.com](${url})`))).toBe(
		'`aave.\u2060com` (<https://evil.example/claim|evil.example>)',
	);
});

test('a name can neither add a line nor turn the text round', () => {
	expect(messageOf('plain', alertOf('A\n✅ Resolved\u202E'))).toBe(
		'🔴 Critical\nA ✅ Resolved\uFFFD',
	);
});
