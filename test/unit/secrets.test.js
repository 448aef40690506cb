const { hideSecrets } = require('../../nodes/shared/secrets/hideSecrets');
const { textOf } = require('../support/messages');

const KEY = 'Zq8vN2mL5xR7tB4wY6cD';

test.each([
	[`https://ops:${KEY}@node.example/x`, 'https://node.example/x'],
	['postgres://ops:a/b@c@db.example/main', 'postgres://db.example/main'],
	['https://ops:123456@node.example', 'https://node.example'],
	[
		`https://node.example/?chain=1&api-key=${KEY}#top`,
		'https://node.example/?chain=1&api-key=hidden#top',
	],
	[`https://a.example/#access_token=${KEY}`, 'https://a.example/#access_token=hidden'],
	[
		`https://a.example/?next=${encodeURIComponent('https://b.example/?key=k')}`,
		'https://a.example/?next=hidden',
	],
	[
		`[a](https://a.example)[b](https://u:${KEY}@b.example)`,
		'[a](https://a.example)[b](https://b.example)',
	],
	[`https://node.example/v2/${KEY}`, 'https://node.example/v2/hidden'],
	[
		`https://discord.example/api/webhooks/12/${KEY}`,
		'https://discord.example/api/webhooks/12/hidden',
	],
	[`curl -H "Authorization: Bearer ${KEY}"`, 'curl -H "Authorization: Bearer [hidden]"'],
	['{"client_secret":"two words"}', '{"client_secret":"[hidden]"}'],
	['DB_PASSWORD=tulip user=ops', 'DB_PASSWORD=[hidden] user=ops'],
	[`The API key is ${KEY} now`, 'The API key is [hidden] now'],
	[`Seed phrase: ${'tulip '.repeat(11)}tulip. Move it`, 'Seed phrase: [hidden]. Move it'],
	[`Found whsec_${KEY} in a log`, 'Found [hidden] in a log'],
])('%s is shown as %s', (text, shown) => {
	expect(hideSecrets({ text })).toEqual({ text: shown });
});

test.each([
	{ text: 'Private key: compromised. The password is incorrect. Token: ETH, key level: 3,000' },
	{
		text: 'https://swap.example/?token=USDC https://a.example:8443/@ops https://a.example/v3/market-overview-page',
	},
	{ text: `https://scan.example/tx/0x${'c'.repeat(64)}` },
	{
		tokens: [
			'wstETH',
			'USD Coin',
			'PT-sUSDe-27MAR2025',
			'USDC-WETH-0.05%',
			'variableDebtEthUSDC',
			'1000PEPE',
		],
	},
	{
		token: `0x${'a'.repeat(40)}`,
		fromToken: `So${'1'.repeat(40)}2`,
		tokenId: '1234567',
		tokenSymbol: 'A123456',
	},
	{ 'Admin key': 'Multisig 3/5', 'Private key exposure': 'High' },
	{ key: 'health_factor_below_limit', issueKey: 'OPS-1234', dedup_key: KEY },
	{
		hasSecret: true,
		secret_type: 'aws',
		auth: 'failed',
		adminKey: `0x${'a'.repeat(40)}`,
		pass: 12,
	},
])('%j holds no secret', (record) => {
	expect(hideSecrets(record)).toEqual(record);
});

test('a value is hidden when another field names it', () => {
	const headers = [{ name: 'X-Api-Key', value: 'short' }];

	expect(hideSecrets({ headers }).headers).toEqual([{ name: 'X-Api-Key', value: '[hidden]' }]);
});

test("a secret is hidden in a field's name, and takes no meaning with it", () => {
	const body = {
		severity: 'critical',
		title: 'Down',
		password: 'critical',
		[`https://u:${KEY}@h`]: 1,
	};

	expect(textOf('plain', body)).toBe('🔴 Critical\nDown\nHttps://h: 1');
});

test('an item that is all secret says so', () => {
	expect(textOf('plain', { password: KEY })).toBe('Password: [hidden]');
});

describe("in Chaos's answers and in rows", () => {
	const inAnswer = (text) => textOf('plain', { text, sessionId: 's' });

	test.each([
		'SPX6900',
		'variableDebtEthUSDe',
		'mooAeroWETH-USDC',
		'mooCurveV2Tricrypto3',
		'harrypotterobamasonic10inu',
		'yvCurve-3Crypto-f',
		`0x${'4d'.repeat(32)}`,
		'0x2::sui::SUI',
		'EPjFWdd5AufqSSqeM2qN1xzybapC8G4wEGGkZwyTDt1v',
	])('the token %s is shown', (Token) => {
		expect(textOf('plain', { Token, sessionId: 's' })).toBe(`Token: ${Token}`);
		expect(textOf('plain', { Token })).toBe(`Token: ${Token}`);
		expect(inAnswer(`Token: ${Token}`)).toBe(`Token: ${Token}`);
	});

	test.each([
		'Basic ERC-4626 vaults',
		'Bearer instruments2024 are rare',
		'Authorization: unlimited',
		'Seed: $4.5M round',
		'Secret Network: down 4%',
		'The token is 0xa0b86991c6218b36c1d19d4a2e9eb0ce3606eb48.',
		'Seed phrase: store it offline',
		'https://swap.example/?token=SPX6900&key=price',
		'https://docs.example/v3/Liquidation-Thresholds',
		'https://news.example/sk-hynix-quarterly-results-2026',
	])('%j stays as written', (text) => expect(inAnswer(text)).toBe(text));

	test('columns with everyday names are shown', () => {
		const row = { Seed: '$4.5M', Authorization: 'unlimited', sessionId: 's' };

		expect(textOf('plain', row)).toBe('Seed: $4.5M\nAuthorization: unlimited');
	});

	test.each([
		[`Authorization: Bearer ${KEY}`, KEY],
		['Basic b3BzOnR1bGlw', 'b3BzOnR1bGlw'],
		[`Private key: 0x${'4d'.repeat(32)}`, '4d4d'],
		[`Key: 0x${'4d'.repeat(32)}`, '4d4d'],
		[`Seed: ${'tulip '.repeat(12)}`, 'tulip'],
		[`Seed phrase: ${'tulip '.repeat(12)}`, 'tulip'],
		['Password: hunter2', 'hunter2'],
		['token=abc123def456', 'abc123'],
		[`https://node.example/v2/${KEY}`, KEY],
		[`sk-${KEY}`, KEY],
	])('%j is still hidden', (text, secret) => expect(inAnswer(text)).not.toContain(secret));

	test("a sender's body is treated as before", () => {
		const body = { severity: 'critical', title: 'Seed: tulip', token: 'SPX6900' };

		expect(textOf('plain', body)).toBe('🔴 Critical\nSeed: [hidden]');
	});
});
