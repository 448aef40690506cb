// After Get Holdings: wallets that are empty, unread, added or taken off the list.
const { assumedEvents } = require('../../simulator/chat');
const { textOf } = require('../support/messages');
const {
	A,
	B,
	WALLETS,
	holdingsOf,
	inShort,
	watchChanges,
	watchLimit,
} = require('../support/watch');

const HEADERS = ['Wallet', 'Asset', 'Amount', 'Protocol'];
const [ETH, USDC] = [
	[A, 'ETH', 2.5],
	[B, 'USDC', 5000],
];
const [ONLY_A, ONLY_B] = WALLETS.map((each) => [each]);
const empty = (wallet) => [wallet, 'No holdings'];

/** With Always Output Data, no holdings are one empty item. */
function after(watch, rows, wallets = WALLETS) {
	const { items, asked } = holdingsOf([assumedEvents.table(null, HEADERS, rows)], wallets);
	return watch.run(items.length > 0 ? items : [{}], { wallets: asked, followsChaos: true });
}

const eventsOf = (alerts) => alerts.map(({ event }) => event);

describe.each([1, 1.1])('in version %d', (version) => {
	async function changes(rows, wallets, parameters) {
		const watch = watchChanges({ valueColumn: 'quantity', ...parameters }, version);
		expect(inShort(await after(watch, rows, wallets))).toEqual(['baseline']);
		return watch;
	}

	test('emptying every wallet is told in that run, and only then', async () => {
		const watch = await changes([ETH, USDC]);
		const drained = [empty(A), empty(B)];

		expect(inShort(await after(watch, drained))).toEqual([
			'ETH unlisted 2.5 null',
			'USDC unlisted 5000 null',
		]);
		expect([...(await after(watch, drained)), ...(await after(watch, drained))]).toEqual([]);
		expect(inShort(await after(watch, [ETH, empty(B)]))).toEqual(['ETH new null 2.5']);
	});

	test('a wallet that is taken off the list is no drain, and one that is added no purchase', async () => {
		const watch = await changes([ETH, USDC]);

		expect(textOf('plain', ...(await after(watch, [USDC], ONLY_B)))).toBe(
			'No longer watching Savings · ethereum. It was taken off the list of wallets.',
		);
		expect(await after(watch, [USDC])).toEqual([]);
		expect(inShort(await after(watch, [ETH, USDC]))).toEqual(['baseline']);
		expect(inShort(await after(watch, [ETH, USDC, [A, 'OP', 1]]))).toEqual(['OP new null 1']);
	});

	test("two positions of one coin are added up, and a stranger's token hides no fall", async () => {
		const atAave = (...amounts) => amounts.map((amount) => [B, 'USDC', amount, 'Aave']);
		const watch = await changes(atAave(5000, 100), ONLY_B, { minimumChange: '5%' });
		const told = async (...amounts) =>
			textOf('plain', ...(await after(watch, atAave(...amounts), ONLY_B)));

		expect(await after(watch, atAave(101, 5000), ONLY_B)).toEqual([]);
		expect(await told(5, 100)).toContain('USDC at Aave 5,100 → 105 (−98%)');
		expect(await told(5, 100, 1e9)).toContain('100 + 5 → 1,000,000,000 + 100 + 5');
		expect(await told(5, 1, 1e9)).toContain('1,000,000,000 + 100 + 5 → 1,000,000,000 + 5 + 1');
		expect(await told(2, 4, 1e9)).toContain('→ 1,000,000,000 + 4 + 2');
	});

	const floor = (more) => watchLimit({ valueColumn: 'quantity', limit: 1000, ...more }, version);

	test('a limit sees a drained wallet at once, and an unread one as unread', async () => {
		const [drained, unread] = [floor(), floor()];
		const rich = [A, 'DAI', 9000];
		for (const watch of [drained, unread]) await after(watch, [rich, USDC]);

		expect(await after(drained, [rich, empty(B)])).toMatchObject([
			{
				event: 'limit.crossed',
				headline: expect.stringContaining('no longer listed, so it may be below 1,000'),
			},
		]);
		expect([
			...(await after(drained, [rich, empty(B)])),
			...(await after(drained, [rich, empty(B)])),
		]).toEqual([]);
		expect(eventsOf(await after(drained, [rich, USDC]))).toEqual(['limit.recovered']);
		expect(await after(unread, [rich])).toEqual([]);
		expect(eventsOf(await after(unread, [rich]))).toEqual(['limit.unreadable']);
	});

	test('a wallet under a new name is the same wallet', async () => {
		const watch = floor();
		await after(watch, [ETH], ONLY_A);

		const alerts = await after(watch, [[A, 'ETH', 2000]], [{ ...WALLETS[0], name: 'Cold' }]);

		expect(eventsOf(alerts)).toEqual(['limit.recovered']);
	});

	test('"No holdings" in a table of Chat unlists that wallet', async () => {
		const row = (Asset, quantity) => [{ Wallet: A, Asset, quantity, sessionId: 's' }];
		const watch = watchChanges({ valueColumn: 'quantity' }, version);
		await watch.run(row('ETH', 2));

		expect(await watch.run(row('No holdings', ''))).toMatchObject([
			{ Asset: 'ETH', change: 'unlisted' },
		]);
	});

	test('a coin that has left is no recovery', async () => {
		const watch = floor({ condition: 'above' });
		await after(watch, [ETH, USDC]);

		expect(await after(watch, [ETH, empty(B)])).toEqual([]);
		expect(eventsOf(await after(watch, [ETH, empty(B)]))).toEqual(['limit.unreadable']);
	});

	test("a stranger's token does not hide a fall from a limit, or resolve it", async () => {
		const watch = floor();
		await after(watch, [USDC], ONLY_B);

		expect(
			await after(
				watch,
				[
					[B, 'USDC', 1e9],
					[B, 'USDC', 5],
				],
				ONLY_B,
			),
		).toMatchObject([
			{ payload: { value: 5 }, summary: 'It is listed 2 times: 1,000,000,000, 5.' },
		]);
		expect(
			await after(
				watch,
				[
					[B, 'USDC', 2e9],
					[B, 'USDC', 5],
				],
				ONLY_B,
			),
		).toEqual([]);
	});

	test('the warning of a wallet that is taken off the list ends with no resolution', async () => {
		const watch = floor();
		await after(watch, [ETH, USDC]);

		expect(await after(watch, [USDC], ONLY_B)).toMatchObject([
			{ event: 'limit.unwatched', severity: 'info', status: 'updated' },
		]);
		expect([
			...(await after(watch, [USDC], ONLY_B)),
			...(await after(watch, [USDC], ONLY_B)),
		]).toEqual([]);
	});
});

test('a total waits for an unread wallet, counts an empty one as 0, and starts afresh with another list', async () => {
	const watch = watchChanges({ valueColumn: 'quantity', options: { addUp: true } });
	await after(watch, [ETH, USDC]);

	expect(await after(watch, [ETH])).toEqual([]);
	expect(await after(watch, [empty(A), empty(B)])).toMatchObject([{ before: 5002.5, after: 0 }]);
	await after(watch, [ETH, USDC]);
	expect(inShort(await after(watch, [ETH], ONLY_A))).toEqual(['baseline']);
	expect(await after(watch, [ETH], ONLY_A)).toEqual([]);
	expect(await after(watch, [ETH])).toEqual([]);
	expect(inShort(await after(watch, [ETH, USDC]))).toEqual(['baseline']);
});
