import { closeSync, existsSync, mkdirSync, openSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { Failure, messageOf } from '../failure';
import { lazily } from '../lazy';
import { FORMAT, keepMsOf, laterFormat, PAGE, type Slot, type Store } from './store';

type Row = Record<string, string | number>;

/** As much of node:sqlite as is used. Node 20 has neither the module nor its types. */
interface Database {
	exec(sql: string): void;
	close(): void;
	prepare(sql: string): { all(...values: Array<string | number>): Row[] };
}

const sqlite = lazily<{ DatabaseSync: new (file: string) => Database }>('node:sqlite');

const TABLES = `
	CREATE TABLE IF NOT EXISTS shelves (name TEXT PRIMARY KEY, writtenAt INTEGER NOT NULL);
	CREATE TABLE IF NOT EXISTS slots (
		shelf TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (shelf, key)
	);
	PRAGMA user_version = ${FORMAT};`;

// A write-ahead log would be faster, but deleted text would linger in it.
const LEAVE_NO_TEXT = 'PRAGMA journal_mode = TRUNCATE; PRAGMA secure_delete = ON;';

/** SQLite's own wait for a lock would stop all of n8n meanwhile. */
const LOCK_WAIT = { tries: 100, pauseMs: 20 };

/** Also the time that nodes have to write to their shelves after n8n was off for long. */
const SWEEP_EVERY_MS = 10 * 60 * 1000;

const isLocked = (error: unknown) => /database is locked/.test(messageOf(error));

function explained(error: unknown, file: string): Failure {
	if (error instanceof Failure) return error;
	if ((error as { code?: string }).code === 'ERR_UNKNOWN_BUILTIN_MODULE') {
		return new Failure(`Node.js ${process.versions.node} cannot open the store's file`, {
			advice: "Run n8n on Node.js 22.13 or later, or set the option 'Store' to Redis.",
		});
	}
	const isDamaged = /malformed|not a database/.test(messageOf(error));
	return new Failure(`The file ${file} cannot be used: ${messageOf(error)}`, {
		advice: isDamaged ? 'Move it away, and a new one is made.' : undefined,
	});
}

export class FileStore implements Store {
	private database?: Database;

	private readonly statements = new Map<string, ReturnType<Database['prepare']>>();

	private sweptAt: number;

	constructor(
		private readonly file: string,
		private readonly now = Date.now,
	) {
		this.sweptAt = now();
	}

	async read(shelf: string): Promise<Map<string, string>> {
		const rows = await this.select('SELECT key, value FROM slots WHERE shelf = ?', shelf);
		return new Map(rows.map(({ key, value }) => [String(key), String(value)]));
	}

	async get(shelf: string, key: string): Promise<string | undefined> {
		return (await this.page(shelf, [key]))[0];
	}

	async keys(shelf: string): Promise<string[]> {
		const rows = await this.select('SELECT key FROM slots WHERE shelf = ?', shelf);
		return rows.map(({ key }) => String(key));
	}

	async page(shelf: string, keys: string[]): Promise<Array<string | undefined>> {
		return await this.patiently(() => {
			if (!this.isThere()) return keys.map(() => undefined);
			const values: Array<string | undefined> = [];
			for (let length = 0; values.length < keys.length && length < PAGE.length;) {
				values.push(this.valueAt(shelf, keys[values.length]));
				length += values.at(-1)?.length ?? 0;
			}
			return values;
		});
	}

	async write(changes: Slot[], expected?: Slot): Promise<boolean> {
		return await this.patiently(() => {
			// Before any setting is made, since one may change a file of a later format.
			const format = this.format();
			const database = this.open();
			database.exec(`${format === 0 ? 'PRAGMA auto_vacuum = FULL;' : ''} ${LEAVE_NO_TEXT}`);
			database.exec(`BEGIN IMMEDIATE; ${format < FORMAT ? TABLES : ''}`);
			const isAsExpected =
				!expected || this.valueAt(expected.shelf, expected.key) === expected.value;
			if (isAsExpected) this.apply(changes);
			database.exec('COMMIT');
			return isAsExpected;
		});
	}

	private valueAt(shelf: string, key: string): string | undefined {
		const rows = this.run('SELECT value FROM slots WHERE shelf = ? AND key = ?', shelf, key);
		return rows.at(0)?.value.toString();
	}

	private apply(changes: Slot[]): void {
		for (const { shelf, key, value } of changes) {
			if (value === undefined)
				this.run('DELETE FROM slots WHERE shelf = ? AND key = ?', shelf, key);
			else this.run('REPLACE INTO slots VALUES (?, ?, ?)', shelf, key, value);
		}
		const now = this.now();
		for (const name of new Set(changes.map(({ shelf }) => shelf))) {
			this.run('REPLACE INTO shelves VALUES (?, ?)', name, now);
		}
		if (now - this.sweptAt < SWEEP_EVERY_MS) return;
		this.sweptAt = now;
		for (const { name, writtenAt } of this.run('SELECT * FROM shelves')) {
			if (now - Number(writtenAt) <= keepMsOf(String(name))) continue;
			this.run('DELETE FROM slots WHERE shelf = ?', name);
			this.run('DELETE FROM shelves WHERE name = ?', name);
		}
	}

	private async select(sql: string, ...values: string[]): Promise<Row[]> {
		return await this.patiently(() => (this.isThere() ? this.run(sql, ...values) : []));
	}

	private isThere(): boolean {
		sqlite();
		if (existsSync(this.file)) return this.format() > 0;
		this.close();
		return false;
	}

	/** 0 for a file with no tables. */
	private format(): number {
		const [{ user_version: format }] = this.run('PRAGMA user_version');
		if (Number(format) > FORMAT) throw laterFormat(`The file ${this.file}`, format);
		return Number(format);
	}

	private run(sql: string, ...values: Array<string | number>): Row[] {
		const statement = this.statements.get(sql) ?? this.open().prepare(sql);
		this.statements.set(sql, statement);
		return statement.all(...values);
	}

	private open(): Database {
		if (this.database) return this.database;
		const { DatabaseSync } = sqlite();
		if (!existsSync(this.file)) {
			// Made here, so that it is private from its first byte. The journal takes its mode from it.
			mkdirSync(dirname(this.file), { recursive: true, mode: 0o700 });
			closeSync(openSync(this.file, 'a', 0o600));
		}
		return (this.database = new DatabaseSync(this.file));
	}

	/** Also undoes a write that is under way. */
	private close(): void {
		this.statements.clear();
		this.database?.close();
		this.database = undefined;
	}

	private async patiently<T>(work: () => T): Promise<T> {
		for (let tries = 1; ; tries++) {
			try {
				return work();
			} catch (error) {
				// The next try opens the file anew, as it may have been mended or replaced.
				this.close();
				if (!isLocked(error) || tries === LOCK_WAIT.tries) throw explained(error, this.file);
			}
			await sleep(LOCK_WAIT.pauseMs);
		}
	}
}
