const { Checks } = require('../../nodes/shared/input/checks');
const { readWalletList } = require('../../nodes/shared/input/walletList');
const { fc, forAll, resultOrRefusal, textOf } = require('../support/property');

const [A, B] = ['a', 'b'].map((digit) => `0x${digit.repeat(40)}`);
// From EIP-55, BIP-173, Bitcoin's first block, and the addresses of two well-known tokens.
const CHECKSUMMED = '0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed';
const SEGWIT = 'bc1qw508d6qejxtdg4y5r3zarvary0c5xw7kv8f3t4';
const LEGACY = '1A1zP1eP5QGefi2DMPTfTL5SLmv7DivfNa';
const TRON = 'TR7NHqjeKQxGTCi8q8ZY4pL8otSzgjLj6t';
const SOLANA = 'EPjFWdd5AufqSSqeM2qN1xzybapC8G4wEGGkZwyTDt1v';

function read(value, { isStrict = true, ...settings } = {}) {
	const warnings = [];
	const checks = new Checks(isStrict, (message) => warnings.push(message));
	const wallets = readWalletList(value, 'Wallets', {
		defaultChain: 'ethereum',
		checks,
		...settings,
	});
	return { wallets: wallets.map(({ address, chain }) => `${address} ${chain}`), warnings };
}

function refusalOf(...input) {
	try {
		return read(...input);
	} catch ({ message, parts }) {
		return `${message}. ${parts.got} ${parts.advice}`;
	}
}

describe.each([true, false])('strict: %s', (isStrict) => {
	test.each([
		[`${A}, base\n${B}`],
		[`address chain\n${A} base\n${B}`],
		[`\uFEFFAddress;Chain\r\n${A};BASE\r\n;\r\n${B};\r\n`],
		[`"${A}"\t"Base"\r\u00A0${B}\u200B\r${B}`],
		[`[{"Wallet Address": "${A}", "network": "base"}, {}, "${B}"]`],
		[`address,name,chainId\n${A},Wallet,8453\n${B},"Ops , ""payroll""",1`],
		[
			`sep=|\nMy wallets, 2026\n\nNote|Holder Address|Blockchain\na;b|${A}|Base Mainnet\n|${B}|Mainnet`,
		],
		[
			`| Wallet | Address | Chain | Chain ID |\n|---|---|---|---|\n| Cold | ${A} | | 8453 |\n| Hot | ${B} | eth | 1 |`,
		],
		[`Wallets\n1,${A},8453\n2,Treasury,${B},Ethereum`],
		[
			[
				{ row_number: 2, Address: A, Network: 8453 },
				{ row_number: 3, Address: '', Network: '' },
				{ address: B },
			],
		],
		[
			[
				{ 'My wallets': 'Address', __EMPTY: 'Chain' },
				{ 'My wallets': A, __EMPTY: 'base' },
				{ 'My wallets': B },
			],
		],
		[[{ 'Address;Chain': `${A};base` }, { 'Address;Chain': `${B};` }]],
		[[{ [A]: B, base: '' }]],
		[[{ row: ['Address', 'Chain'] }, { row: [A, 'base'] }, { row: [B] }]],
		[[{ row: { 0: 'Address', 2: 'Chain' } }, { row: { 0: A, 2: 'base' } }, { row: { 0: B } }]],
	])('%j gives the clean result', (list) => {
		expect(read(list, { isStrict }).wallets).toEqual([`${A} base`, `${B} ethereum`]);
	});

	test.each([
		[CHECKSUMMED, `${CHECKSUMMED} ethereum`],
		['name.eth', 'name.eth ethereum'],
		[`arb1:${A}`, `${A} arbitrum`],
		[`eip155:137:${A}`, `${A} polygon`],
		[`ethereum:${A}@10`, `${A} optimism`],
		[`https://optimistic.etherscan.io/address/${A}#tokentxns`, `${A} optimism`],
		[`basescan.org/address/${A}`, `${A} base`],
		[`https://app.safe.global/home?safe=matic:${A}`, `${A} polygon`],
		[`https://tronscan.org/#/address/${TRON}`, `${TRON} tron`],
		[SEGWIT, `${SEGWIT} bitcoin`],
		[LEGACY, `${LEGACY} bitcoin`],
		[SOLANA, `${SOLANA} solana`],
	])('%s reads the same as text and as a row', (address, wallet) => {
		for (const list of [address, [{ address }]])
			expect(read(list, { isStrict })).toEqual({ wallets: [wallet], warnings: [] });
	});

	test('a label is never a chain', () => {
		expect(read(`${A},Treasury`, { isStrict })).toEqual({
			wallets: [`${A} ethereum`],
			warnings: [expect.stringContaining('taken as a label')],
		});
	});

	test('an unknown name in a chain column goes through, with a warning if it looks like a typo', () => {
		expect(read(`Address,Chain\n${A},Hyperliquid\n${B},etherium`, { isStrict })).toEqual({
			wallets: [`${A} hyperliquid`, `${B} etherium`],
			warnings: [expect.stringContaining('Did you mean "ethereum"?')],
		});
	});
});

test.each([
	[[{ address: '0x123' }], "row 1: Address' has 3 digits after 0x", '0x123 ethereum'],
	[
		[{ address: '0x1111...1111', row_number: 7 }],
		"row 7: Address' is shortened",
		'0x1111...1111 ethereum',
	],
	[
		[{ address: 'ops@example.com' }],
		'is not an address or an ENS name',
		'ops@example.com ethereum',
	],
	[
		CHECKSUMMED.replace('aA', 'aa'),
		'wrong checksum',
		`${CHECKSUMMED.replace('aA', 'aa')} ethereum`,
	],
	[`${TRON.slice(0, -1)}u, tron`, 'wrong checksum', `${TRON.slice(0, -1)}u tron`],
	[`${A},Alice`, 'no known chain', `${A} alice`],
	[[{ address: A, chain: 999 }], 'not a chain ID', `${A} 999`],
	[[{ address: SEGWIT, chain: 'base' }], 'more than one chain', `${SEGWIT} base`],
	[[{ address: A, chain: 'solana' }], 'not an address on solana', `${A} solana`],
	[[{ address: A, chain: 'base', network: 'optimism' }], 'more than one chain', `${A} base`],
	[[{ address: A, where: 'Arbitrum' }], 'may name the chain', `${A} ethereum`],
])('%j is refused, and version 1 sends it with a warning', (list, reason, sent) => {
	expect(refusalOf(list)).toContain(reason);
	expect(read(list, { isStrict: false })).toEqual({
		wallets: [sent],
		warnings: [expect.stringContaining(reason)],
	});
});

test('version 1 still takes lines that do not follow their header', () => {
	expect(read(`Chain,Address\n${A} base\n${B}`, { isStrict: false }).wallets).toEqual([
		`${A} base`,
		`${B} ethereum`,
	]);
});

test('version 1 keeps a name that Chaos may know, where ours is only assumed', () => {
	expect(read(`${A},matic`).wallets).toEqual([`${A} polygon`]);
	expect(read(`${A},matic`, { isStrict: false }).wallets).toEqual([`${A} matic`]);
});

test.each([
	[' \n', 'has no wallets'],
	[`${A}\nmy savings`, "row 2' is not an address"],
	[`${A} ${B} base`, "row 1' is not an address"],
	[`${A},Base treasury`, 'no known chain'],
	[`cosmos1${'q7'.repeat(19)}`, 'is not an address on ethereum'],
	[`https://sepolia.etherscan.io/address/${A}`, 'does not know'],
	[`https://etherscan.io/tx/0x${'c'.repeat(64)}`, "not to an address's page"],
	[[{ address: 4.2e47 }], "Address' is a number"],
	[[{ address: '', chain: 'base' }], "Address' is empty"],
	[[{ Key: A, Note: 'x' }], /no Address column.*"Key", "Note".*"Holder Address".*'Address Column'/],
	[`Address,Holder Address\n${A},${B}`, /several columns.*"Address", "Holder Address"/],
	[`Name,Address,Chain\nOps, payroll,${A},base`, "row 2' has more cells than the header"],
	[`Address,Name\n${A},"Ops`, 'never closed'],
	[[{ 'a\0d\0': '0\0x\0' }], 'wrong encoding'],
	[`${A}\n`.repeat(100_002), 'more than 100,000 rows'],
])('list %# is refused with its cause', (list, cause) => {
	expect(refusalOf(list)).toMatch(cause);
});

test('the user can choose the columns, or none', () => {
	const list = [{ Key: A, Where: 'Arbitrum One' }];

	expect(read(list, { addressColumn: 'key', chainColumn: 'Where' }).wallets).toEqual([
		`${A} arbitrum`,
	]);
	expect(read(list, { addressColumn: 'key', chainColumn: 'none' }).wallets).toEqual([
		`${A} ethereum`,
	]);
});

test('what may be a private key is not repeated in the refusal', () => {
	expect(refusalOf(`0x${'c'.repeat(64)}`)).toMatch(/not an address on ethereum\. \[hidden\]/);
});

test('any input gives wallets or a refusal, and never a crash', () => {
	const text = textOf(
		A,
		SEGWIT,
		'Address',
		'Chain',
		'base',
		'eth:',
		'https://',
		'x.io/',
		...',;|\t\n" :@[{',
	);
	forAll(fc.oneof(text, fc.jsonValue(), fc.array(fc.dictionary(text, text))), (list) => {
		const { result, refusal } = resultOrRefusal(() => read(list));
		expect((result?.wallets ?? refusal).length).toBeGreaterThan(0);
	});
});

test('in a file in another encoding, a garbled name or chain is refused, but not a label', () => {
	const misread = (row) => String(Buffer.from(`Address,Chain,Label\n${row}`, 'latin1'));

	expect(refusalOf(misread('zoë.eth,base,'))).toContain("Address' was read in the wrong encoding");
	expect(refusalOf(misread(`${A},réseau,`))).toContain("Chain' was read in the wrong encoding");
	expect(read(misread(`${A},base,Trésor`))).toEqual({ wallets: [`${A} base`], warnings: [] });
});
