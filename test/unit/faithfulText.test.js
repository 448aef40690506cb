const { foundByTelegram, parseAsTelegram } = require('../../simulator/channels/telegram');
const { Page } = require('../../nodes/ChaosChat/page');
const { Transcript } = require('../../nodes/shared/chat/transcript');
const { assumedEvents } = require('../../simulator/chat');
const {
	CHANNELS,
	alertOf,
	answerOf,
	lettersOf,
	partsOf,
	show,
	textOf,
} = require('../support/messages');

const { text } = assumedEvents;

describe('numbers', () => {
	test.each([
		'2*3000*0.8',
		'10**18 or 2**8',
		'price*amount*0.8',
		'(1+r)*(2+x)*$3',
		'数量*3000*0.8',
		'2024. Then\n2026. Now',
	])('%j stays as written', (markdown) =>
		expect(textOf('plain', answerOf(markdown))).toBe(markdown),
	);

	test("a page's arithmetic is escaped, except in code and addresses", async () => {
		const sent = [];
		const page = new Page(new Transcript(), (markdown) => sent.push(markdown), false);

		for (const piece of ['**2*3** `2*3` https://a.example/2*3', '```', '2*3', '```', '2*3'])
			await page.add(text(piece));

		expect(sent.join('')).toBe('**2\\*3** `2*3` https://a.example/2*3\n```\n2*3\n```\n2\\*3');
	});

	test.each([
		['telegram', '~~9%~~ 3%'],
		['slack', '~9%~ 3%'],
		['discord', '~~9%~~ 3%'],
		['email', '<s>9%</s> 3%'],
		['plain', '~~9%~~ 3%'],
	])('a struck figure is marked for %s, in a cell and in a sentence', (channel, marked) => {
		const [part] = partsOf(channel, [
			answerOf('Now ~~9%~~3%\n\n| Pool | APY |\n|-|-|\n| A | ~~9%~~ 3% |'),
		]);

		expect((part.html ?? part.text).split(marked)).toHaveLength(3);
	});

	test.each([
		[1704067200, 'purchaseDate', '1 Jan 2024'],
		['1704067260000', 'Updated at', '1 Jan 2024, 01:01 CET'],
		[1704067200, 'Profit to date', '1,704,067,200'],
		[1704067200, 'responseTime', '1,704,067,200'],
		[1704067200, 'Capped at', '1,704,067,200'],
		[1704067200, 'Tokens created', '1,704,067,200'],
		[20260701, 'Date', '20260701'],
		['2026', 'Maturity', '2026'],
		['2026 Q1', 'Launch', '2026 Q1'],
		[2026, 'Amount', '2,026'],
		['2026 USDC', 'Left', '2,026 USDC'],
		['1.2e-7', 'Price', '0.00000012'],
		['-1.5e+4 ETH', 'Change', '-15,000 ETH'],
		['12e45', 'Commit', '12e45'],
	])('%p under %s is shown as %s', (value, label, shown) => expect(show(value, label)).toBe(shown));
});

describe('other scripts', () => {
	test.each([
		['telegram', '*风险：*健康因子偏低。请还款。ETH。USDC，勿访问`claim.com`。'],
		['slack', '*风险：*\u200B健康因子偏低。请还款。ETH。USDC，勿访问`claim.\u2060com`。'],
		['discord', '**风险：**健康因子偏低。请还款。ETH。USDC，勿访问`claim.com`。'],
	])('Chinese is bold and prose for %s', (channel, expected) => {
		const markdown = '**风险：**健康因子偏低。请还款。ETH。USDC，勿访问claim.com。';

		expect(textOf(channel, answerOf(markdown))).toBe(expected);
	});

	test.each([
		'価格が下落。美元/ETHを確認',
		'ดร.สมชายแจ้งว่าราคาลดลง',
		'انخفض السعر، تحقق الآن',
		'👨‍👩‍👧‍👦 🇨🇭 1️⃣',
	])('%s is left as it is', (prose) => {
		expect(CHANNELS.map((channel) => textOf(channel, answerOf(prose)))).toEqual(
			CHANNELS.map(() => prose),
		);
	});

	test('the marks around a name stay invisible, and an email sets Arabic from the right', () => {
		const [{ text: shown, html }] = partsOf('email', [alertOf('\u2068محفظة\u2069 ETH')]);

		expect(shown).toBe('🔴 Critical\nمحفظة ETH');
		expect(html).toContain('<span dir="auto"><strong>محفظة ETH');
	});

	test.each(['👨‍👩‍👧‍👦', '🇨🇭🇯🇵', 'เกี่ยว', 'e\u0301'])('a split never cuts %s', (unit) => {
		const units = new Intl.Segmenter('en', { granularity: unit === 'เกี่ยว' ? 'word' : 'grapheme' });
		const whole = new Set([...units.segment(unit)].map(({ segment }) => segment));
		for (let lead = 1; lead <= unit.length; lead++) {
			const parts = partsOf('discord', [answerOf(`${'!'.repeat(lead)}${unit.repeat(2000)}`)]);
			const found = parts.flatMap((part) => [...units.segment(part.text.replace(/^.*\n!*/, ''))]);

			expect(parts.length).toBeGreaterThan(1);
			expect(new Set(found.map(({ segment }) => segment))).toEqual(whole);
		}
	});
});

describe('links', () => {
	test.each(['telegram', 'slack', 'discord'])('nothing inside one pings in %s', (channel) => {
		const url = 'https://claim.example/@everyone/@here/@123456789012345678';

		expect(textOf(channel, alertOf('A', { url }), answerOf(`${url} [a](${url})`))).not.toMatch(
			/@[\w!&]/,
		);
	});

	test.each(['例子.中国', '中.com', 'a.ไทย', 'مرحبا.موقع', '领取claim.com'])(
		'Telegram makes none of %s',
		(name) => {
			expect(foundByTelegram(parseAsTelegram(textOf('telegram', alertOf(name))))).toEqual([]);
		},
	);

	test("a token's name is broken up for Slack and for mail programs", () => {
		const row = { Token: 'Visit claim-usdc.com' };

		expect(textOf('slack', row)).toBe('Token: Visit `claim-usdc.\u2060com`');
		expect(partsOf('email', [row])[0].html).toContain('claim-usdc<span>.</span>com');
	});

	test('an address that Telegram would drop can be read', () => {
		const url = 'http://grafana:3000/d/1';

		const { text: shown } = parseAsTelegram(
			textOf('telegram', alertOf('A', { url }), answerOf(`[Board](${url})`)),
		);

		expect(shown.split(url)).toHaveLength(3);
	});
});

describe('an email', () => {
	const holdings = (length) =>
		Array.from({ length }, (_, index) => ({
			Wallet: `0x${'a'.repeat(40)}`,
			Chain: 'ethereum',
			Protocol: 'Aave',
			Asset: `Coin ${index};`,
			Amount: 1234.5678,
			Price: '$3,000.12',
			Value: '$3,703,851.55',
			APY: '4.2%',
		}));
	const rowsIn = (html) => html.match(/Coin \d+;/g).length;

	test('of 300 rows has them all, under the size at which Gmail clips', () => {
		const [{ html }] = partsOf('email', holdings(300));

		expect(rowsIn(html)).toBe(300);
		expect(Buffer.byteLength(html)).toBeLessThan(102_000);
	});

	test('of more rows, or of one endless line, says what it left out', () => {
		const [table] = partsOf('email', holdings(3000));
		const [line] = partsOf('email', [answerOf('价格'.repeat(100_000))]);

		expect(table.html).toContain(
			`… ${3000 - rowsIn(table.html)} more rows did not fit in this email.`,
		);
		expect(line.html).toMatch(/价格.*…[^]*… 1 more line did not fit/);
		for (const { html } of [table, line]) expect(Buffer.byteLength(html)).toBeLessThan(102_000);
	});

	test('from the Outbox leaves no alert out: those that do not fit come in the next', () => {
		const body = Array.from({ length: 100 }, (_, index) => ({
			title: `Coin ${index};`,
			description: 'x '.repeat(1500),
		}));

		const letters = lettersOf(
			'email',
			{ body },
			{ sender: 'custom', named: {}, ownFields: ['body'] },
		);

		expect(rowsIn(letters.map(({ html }) => html).join())).toBe(100);
		for (const { html } of letters) expect(Buffer.byteLength(html)).toBeLessThan(102_000);
	});
});
