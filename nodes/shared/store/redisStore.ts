import type { Redis } from 'ioredis';

import type { CredentialData } from '../api/account';
import { Failure, messageOf, redact } from '../failure';
import { withRedis } from './redisConnections';
import {
	FORMAT,
	KEEP_MS,
	laterFormat,
	LONGEST_KEEP_MS,
	PAGE,
	WATCH_PREFIX,
	type Slot,
	type Store,
} from './store';

const PREFIX = 'n8n-nodes-chaos:store:';

/** Reading the credential costs n8n a query and a sandbox. A changed one applies after this. */
const CREDENTIAL_MS = 10_000;

/** Every script gets the format's key first, and gives the format first. */
const script = (body: string) => `
local format = tonumber(redis.call('GET', KEYS[1]) or ${FORMAT})
if format > ${FORMAT} then return { format } end
${body}`;

const READ = script("return { format, redis.call('HGETALL', KEYS[2]) }");
const KEYS = script("return { format, redis.call('HKEYS', KEYS[2]) }");
const READ_PAGE = script(`
local values, length = {}, 0
for index, key in ipairs(ARGV) do
	values[index] = redis.call('HGET', KEYS[2], key)
	length = length + #(values[index] or '')
	if length >= ${PAGE.length} then break end
end
return { format, values }`);

// A slot is three arguments: its shelf's place in KEYS, its key, and "=" before its value.
// The first slot is the expected one, with place 0 if there is none.
const WRITE = script(`
if ARGV[1] ~= '0' then
	local found = redis.call('HGET', KEYS[tonumber(ARGV[1])], ARGV[2])
	if (found and '=' .. found or '') ~= ARGV[3] then return { format, 0 } end
end
-- A full Redis refuses only a script's first write, so this one comes before any that deletes.
redis.call('SET', KEYS[1], ${FORMAT}, 'PX', math.max(redis.call('PTTL', KEYS[1]), ${KEEP_MS}))
local written = {}
for slot = 4, #ARGV, 3 do
	local shelf, key, value = KEYS[tonumber(ARGV[slot])], ARGV[slot + 1], ARGV[slot + 2]
	if value == '' then redis.call('HDEL', shelf, key) else redis.call('HSET', shelf, key, value:sub(2)) end
	written[shelf] = true
end
for shelf in pairs(written) do
	if shelf:find('${PREFIX}${WATCH_PREFIX}', 1, true) == 1 then
		redis.call('PEXPIRE', shelf, ${LONGEST_KEEP_MS})
		redis.call('PEXPIRE', KEYS[1], ${LONGEST_KEEP_MS})
	else redis.call('PEXPIRE', shelf, ${KEEP_MS}) end
end
return { format, 1 }`);

/** A shelf is a hash. */
export class RedisStore implements Store {
	private account?: { credential: CredentialData; readAt: number };

	constructor(private readonly readCredential: () => Promise<CredentialData>) {}

	async read(shelf: string): Promise<Map<string, string>> {
		const flat = await this.run<string[]>(READ, [shelf], []);
		const slots = new Map<string, string>();
		for (let index = 0; index < flat.length; index += 2) slots.set(flat[index], flat[index + 1]);
		return slots;
	}

	async get(shelf: string, key: string): Promise<string | undefined> {
		return (await this.page(shelf, [key]))[0];
	}

	async keys(shelf: string): Promise<string[]> {
		return await this.run<string[]>(KEYS, [shelf], []);
	}

	async page(shelf: string, keys: string[]): Promise<Array<string | undefined>> {
		const values = await this.run<Array<string | null>>(READ_PAGE, [shelf], keys);
		return values.map((value) => value ?? undefined);
	}

	async warning(): Promise<string | undefined> {
		// A hosted Redis may forbid the question.
		const memory = await this.ask((redis) => redis.info('memory')).catch(() => '');
		const policy = /^maxmemory_policy:((?:volatile|allkeys)-[a-z]+)/m.exec(memory)?.[1];
		return (
			policy &&
			`When Redis is full it may delete what waits, as its maxmemory-policy is ${policy}. Set that to noeviction.`
		);
	}

	async write(changes: Slot[], expected?: Slot): Promise<boolean> {
		const slots = expected ? [expected, ...changes] : changes;
		const shelves = [...new Set(slots.map(({ shelf }) => shelf))];
		const values = slots.flatMap(({ shelf, key, value }) => [
			String(shelves.indexOf(shelf) + 2),
			key,
			value === undefined ? '' : `=${value}`,
		]);
		return (await this.run(WRITE, shelves, expected ? values : ['0', '', '', ...values])) === 1;
	}

	private async credential(): Promise<CredentialData> {
		if (!this.account || Math.abs(Date.now() - this.account.readAt) >= CREDENTIAL_MS) {
			this.account = { credential: await this.readCredential(), readAt: Date.now() };
		}
		return this.account.credential;
	}

	private async ask<T>(command: (redis: Redis) => Promise<T>): Promise<T> {
		const credential = await this.credential();
		return await withRedis(credential, command).catch((error: unknown) => {
			const cause = redact(messageOf(error), [String(credential.password ?? '')]);
			return Promise.reject(new Failure(`Redis cannot be used: ${cause}`));
		});
	}

	private async run<T>(source: string, shelves: string[], values: string[]): Promise<T> {
		const keys = ['format', ...shelves].map((name) => PREFIX + name);
		const reply = await this.ask((redis) =>
			redis.call('EVAL', [source, keys.length, ...keys, ...values]),
		);
		const [format, result] = reply as [number, T];
		if (format > FORMAT) throw laterFormat('The store in Redis', format);
		return result;
	}
}
