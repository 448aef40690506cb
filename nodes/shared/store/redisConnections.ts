import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis } from 'ioredis';

import type { CredentialData } from '../api/account';
import { lazily } from '../lazy';

const ioredis = lazily<typeof import('ioredis')>('ioredis');

const IDLE_MS = 20_000;

/** Counted in ticks, which stretch when this process is busy, so that only Redis can be late. */
const PATIENCE = { ticks: 12, tickMs: 100 };

interface Connection {
	client: Redis;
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
		db: Number(database ?? 0),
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
	const connection: Connection = { client, close, idle: setTimeout(close, IDLE_MS).unref() };
	client.on('error', (error) => (connection.cause ??= error)).once('end', close);
	connections.set(name, connection);
	return connection;
}

async function giveUp(signal: AbortSignal): Promise<never> {
	for (let tick = 0; tick < PATIENCE.ticks; tick++)
		await sleep(PATIENCE.tickMs, undefined, { signal });
	throw new Error('It did not answer in time');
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
		return await Promise.race([command(connection.client), giveUp(answered.signal)]);
	} catch (error) {
		connection.close();
		throw (connection.cause ??= error);
	} finally {
		answered.abort();
	}
}
