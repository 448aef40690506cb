import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis } from 'ioredis';

import type { CredentialData } from '../api/account';
import { messageOf } from '../failure';
import { lazily } from '../lazy';

const ioredis = lazily<typeof import('ioredis')>('ioredis');

const IDLE_MS = 20_000;

/** Counted in ticks, which stretch when this process is busy, so that only Redis can be late. */
const PATIENCE = { ticks: 12, tickMs: 100, bytesPerTick: 100_000 };

interface Connection {
	client: Redis;
	/** Settles once the credential's database is chosen. */
	selected: Promise<unknown>;
	idle: NodeJS.Timeout;
	/** The client reports the cause once, and after that only that it is closed. */
	cause?: unknown;
	close(): void;
}

/** By what is in the credential, so that a changed one gets a new connection. */
const connections = new Map<string, Connection>();

function connect(name: string, credential: CredentialData): Connection {
	const { host, port, database, user, password, ssl, disableTlsVerification } = credential;
	const client = new (ioredis().Redis)({
		host: String(host),
		port: Number(port),
		username: user ? String(user) : undefined,
		password: password ? String(password) : undefined,
		tls: ssl ? { rejectUnauthorized: !disableTlsVerification } : undefined,
		connectionName: 'n8n-nodes-chaos',
		enableReadyCheck: false,
		disableClientInfo: true,
		// The next alert connects again. A command that waited for that would come too late.
		retryStrategy: () => null,
	});
	const close = () => {
		if (connections.get(name) === connection) connections.delete(name);
		clearTimeout(connection.idle);
		client.disconnect();
	};
	// Not the client's option `db`: if the server lacks that database, it goes on in number 0.
	const selected = Number(database) ? client.select(Number(database)) : Promise.resolve();
	const idle = setTimeout(close, IDLE_MS).unref();
	const connection: Connection = { client, selected, close, idle };
	client.on('error', (error) => (connection.cause ??= error)).once('end', close);
	connections.set(name, connection);
	return connection;
}

/** A long reply gets more time for as long as it keeps coming, and a long command by its size. */
async function giveUp(client: Redis, signal: AbortSignal): Promise<never> {
	const socket = () => client.stream as Redis['stream'] | undefined;
	let received = socket()?.bytesRead;
	let mostUnsent = 0;
	for (let silent = 0; silent < PATIENCE.ticks + mostUnsent / PATIENCE.bytesPerTick; silent++) {
		mostUnsent = Math.max(mostUnsent, socket()?.writableLength ?? 0);
		await sleep(PATIENCE.tickMs, undefined, { signal });
		if (received && socket()?.bytesRead !== received) silent = 0;
		received = socket()?.bytesRead;
	}
	throw new Error('It did not answer in time');
}

function inPlainWords(cause: unknown, { database }: CredentialData): unknown {
	const words = messageOf(cause);
	if (/^(CROSSSLOT|MOVED|CLUSTERDOWN)\b|in cluster mode/.test(words)) {
		return new Error('It is a Redis Cluster, and these nodes need a single Redis server');
	}
	return /DB index/.test(words)
		? new Error(`It has no database ${Number(database)}. Correct the credential's Database Number`)
		: cause;
}

/** Runs a command on the connection that all nodes with this credential share. */
export async function withRedis<T>(
	credential: CredentialData,
	command: (client: Redis) => Promise<T>,
): Promise<T> {
	const name = createHash('sha256').update(JSON.stringify(credential)).digest('base64');
	const connection = connections.get(name) ?? connect(name, credential);
	connection.idle.refresh();
	const answered = new AbortController();
	try {
		const { client, selected } = connection;
		const reply = selected.then(() => command(client));
		return await Promise.race([reply, giveUp(client, answered.signal)]);
	} catch (error) {
		connection.close();
		throw inPlainWords((connection.cause ??= error), credential);
	} finally {
		answered.abort();
	}
}
