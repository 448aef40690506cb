const fs = require('node:fs');
const path = require('node:path');
const { RedisStore } = require('../../nodes/shared/store/redisStore');
const { FORMAT, pagesOf } = require('../../nodes/shared/store/store');
const { freePort } = require('../../scripts/host/server');
const { newFolder } = require('../support/realN8n');
const { RedisServer } = require('../support/redisServer');
const { startFileStore } = require('../support/storeProcess');

const DAY = 86_400_000;
const redis = new RedisServer();
const started = [];

beforeAll(() => redis.start());
beforeEach(() => redis.client.flushall());
afterEach(() => started.splice(0).forEach((store) => store.stop()));
afterAll(() => redis.stop());

function fileStore(file = path.join(newFolder(), 'new', 'store.sqlite')) {
	started.push(startFileStore(file));
	return started.at(-1);
}

const redisStore = (changes) => new RedisStore(async () => ({ ...redis.account, ...changes }));
const slot = (key, value, shelf = 'a') => ({ shelf, key, value });
const contentsOf = async (store, shelf = 'a') => Object.fromEntries(await store.read(shelf));

const KINDS = {
	file: {
		open: fileStore,
		openAgain: ({ file }) => fileStore(file),
		raiseFormat: (store) => store.sql(`PRAGMA user_version = ${FORMAT + 1}`),
		snapshot: ({ file }) => fs.existsSync(file) && fs.readFileSync(file, 'hex'),
	},
	redis: {
		open: () => redisStore(),
		openAgain: () => redisStore(),
		raiseFormat: () => redis.client.set('n8n-nodes-chaos:store:format', FORMAT + 1),
		async snapshot() {
			const keys = (await redis.client.keys('*')).sort();
			return keys.length > 0 && (await Promise.all(keys.map((key) => redis.client.dump(key))));
		},
	},
};

describe.each(Object.entries(KINDS))('in a %s store', (_, { open, openAgain, ...kind }) => {
	test('reading finds nothing at first, and makes nothing', async () => {
		const store = open();
		expect([await contentsOf(store), await store.get('a', 'k')]).toEqual([{}, undefined]);
		expect(await kind.snapshot(store)).toBe(false);
	});

	test('any text is kept as it is, on its own shelf, for another process to read', async () => {
		const texts = ['', '=', "'; DROP TABLE slots; --", '007', '🔴\n日本語', 'x'.repeat(2e6)];
		const store = open();
		await store.write([
			...texts.map((text, index) => slot(`k'${index}`, text)),
			slot('k', 'v', 'b'),
		]);

		const other = openAgain(store);
		expect(await contentsOf(other)).toEqual(
			Object.fromEntries(texts.map((text, index) => [`k'${index}`, text])),
		);
		expect([await other.get('a', "k'0"), await other.get('b', 'k')]).toEqual(['', 'v']);
	});

	test('one write replaces, adds and removes, 20,000 at once', async () => {
		const store = open();
		await store.write([slot('old', '1'), slot('gone', '1')]);
		const many = Array.from({ length: 20_000 }, (_, index) => slot(`${index}`, 'v', 'b'));

		await store.write([slot('old', '2'), slot('new', '2'), slot('gone'), ...many]);

		expect(await contentsOf(store)).toEqual({ old: '2', new: '2' });
		expect((await store.read('b')).size).toBe(20_000);
	});

	test('a large shelf is read in small pages, and whole', async () => {
		const store = open();
		const values = [...Array(1200).fill('v'), '', ...Array(6).fill('x'.repeat(600_000))];
		await store.write(values.map((value, index) => slot(`k${index}`, value)));

		const pages = [];
		for await (const page of pagesOf(store, 'a', ['absent', ...(await store.keys('a'))])) {
			pages.push(page);
		}

		expect(new Map(pages.flat())).toEqual(await store.read('a'));
		expect(Math.max(...pages.map((page) => JSON.stringify(page).length))).toBeLessThan(1_300_000);
	});

	test.each([
		[slot('k', 'v'), true],
		[slot('absent'), true],
		[slot('k', 'other'), false],
		[slot('k'), false],
		[slot('absent', ''), false],
	])('a write that expects %j is made: %s', async (expected, isMade) => {
		const store = open();
		await store.write([slot('k', 'v')]);
		expect(await store.write([slot('k', 'new', 'b')], expected)).toBe(isMade);
		expect(await store.get('b', 'k')).toBe(isMade ? 'new' : undefined);
	});

	test('of four that claim a key at once, one gets it', async () => {
		const first = open();
		const stores = [first, openAgain(first), openAgain(first), openAgain(first)];
		const claims = stores.map((store, index) => store.write([slot('k', `${index}`)], slot('k')));
		const won = await Promise.all(claims);
		expect(won.filter(Boolean)).toHaveLength(1);
		expect(await first.get('a', 'k')).toBe(`${won.indexOf(true)}`);
	});

	test('a later format is refused and left untouched', async () => {
		const store = open();
		await store.write([slot('k', 'v')]);
		await kind.raiseFormat(store);
		const before = await kind.snapshot(store);

		for (const each of [store, openAgain(store)]) {
			for (const use of [
				() => each.write([slot('k')]),
				() => each.read('a'),
				() => each.get('a', 'k'),
			]) {
				await expect(use()).rejects.toThrow('was written by a later release of n8n-nodes-chaos');
			}
		}

		expect(await kind.snapshot(store)).toEqual(before);
	});
});

describe('the file', () => {
	test('loses a shelf after 30 days without a write, but not as soon as n8n starts', async () => {
		const store = fileStore();
		await store.write([slot('k', 'v'), slot('k', 'v', 'used')]);
		await store.passTime(29 * DAY);
		await store.write([slot('other', 'v', 'used')]);
		expect(await store.get('a', 'k')).toBe('v');

		await store.passTime(2 * DAY);
		await store.write([slot('k', 'v', 'third')]);
		expect([await store.get('a', 'k'), await store.get('used', 'k')]).toEqual([undefined, 'v']);

		await store.sql('UPDATE shelves SET writtenAt = 0');
		await fileStore(store.file).write([slot('k', 'v', 'third')]);
		expect(await store.get('used', 'k')).toBe('v');
	});

	test("keeps a Watch's shelf for 400 days", async () => {
		const store = fileStore();
		await store.write([slot('k', 'v', 'watch:a')]);
		const after = async (days) => {
			await store.passTime(days * DAY);
			await store.write([slot('k', 'v')]);
			return await store.get('watch:a', 'k');
		};

		expect([await after(399), await after(2)]).toEqual(['v', undefined]);
	});

	test('keeps no removed text, and shrinks again', async () => {
		const store = fileStore();
		await store.write([slot('short', 'private'), slot('long', 'private '.repeat(1e5))]);
		await store.write([slot('short'), slot('long')]);
		for (const name of fs.readdirSync(path.dirname(store.file))) {
			const bytes = fs.readFileSync(path.join(path.dirname(store.file), name), 'latin1');
			expect([bytes.includes('private'), bytes.length < 50_000]).toEqual([false, true]);
		}
	});

	test('says that it is locked, and works once it is not', async () => {
		const store = fileStore();
		await store.write([slot('k', 'v')]);
		await store.sql('BEGIN EXCLUSIVE');
		await expect(store.write([slot('k')])).rejects.toThrow('database is locked');
		await store.sql('COMMIT');
		expect(await store.get('a', 'k')).toBe('v');
	});
});

describe('Redis', () => {
	test('lets every key expire after 30 days', async () => {
		await redisStore().write([slot('k', 'v')]);
		const keys = await redis.client.keys('*');
		const days = await Promise.all(keys.map(async (key) => (await redis.client.pttl(key)) / DAY));
		expect(days.map(Math.round)).toEqual([30, 30]);
	});

	test("keeps a Watch's shelf, and with it the format, for 400 days", async () => {
		await redisStore().write([slot('k', 'v', 'watch:a')]);
		await redisStore().write([slot('k', 'v')]);
		const keys = (await redis.client.keys('*')).sort();
		const days = await Promise.all(keys.map(async (key) => (await redis.client.pttl(key)) / DAY));
		expect(days.map(Math.round)).toEqual([30, 400, 400]);
	});

	test('changes nothing when it is full', async () => {
		const store = redisStore();
		await store.write([slot('k', 'v')]);
		await redis.client.config('SET', 'maxmemory', '1');
		const refused = await store
			.write([slot('k'), slot('new', 'v')])
			.catch(({ message }) => message);
		await redis.client.config('SET', 'maxmemory', '0');
		expect([refused, await contentsOf(store)]).toEqual([
			expect.stringContaining('OOM'),
			{ k: 'v' },
		]);
	});

	test("keeps to the credential's database, and refuses one that the server lacks", async () => {
		await redisStore({ database: 3 }).write([slot('k', 'v')]);
		const lacking = redisStore({ database: 99 }).write([slot('k', 'v')]);

		await expect(lacking).rejects.toThrow('It has no database 99');
		expect((await redis.client.info('keyspace')).match(/^db\d+/gm)).toEqual(['db3']);
	});

	test('warns if it is set to evict', async () => {
		expect(await redisStore().warning()).toBeUndefined();
		await redis.client.config('SET', 'maxmemory-policy', 'volatile-lru');
		const warning = await redisStore().warning();
		await redis.client.config('SET', 'maxmemory-policy', 'noeviction');
		expect(warning).toMatch(/volatile-lru.*noeviction/);
	});

	test('refuses a cluster by name', async () => {
		const file = path.join(newFolder(), 'nodes.conf');
		const cluster = await new RedisServer().start(
			...['--cluster-enabled', 'yes', '--cluster-config-file', file],
			...['--cluster-port', String(await freePort())],
		);
		try {
			await cluster.client.call('CLUSTER', 'ADDSLOTSRANGE', 0, 16_383);
			for (const database of [0, 1]) {
				const store = redisStore({ ...cluster.account, database });
				await expect(store.write([slot('k', 'v')])).rejects.toThrow('It is a Redis Cluster');
			}
		} finally {
			await cluster.stop();
		}
	});

	test('names a wrong password without showing it', async () => {
		const { message } = await redisStore({ password: 'not-it' })
			.read('a')
			.catch((error) => error);
		expect(message).toMatch(/^Redis cannot be used: WRONGPASS/);
		expect(message).not.toContain('not-it');
	});
});
