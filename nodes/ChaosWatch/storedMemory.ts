// How one Watch's memory lies in the store.
import { randomUUID } from 'node:crypto';

import { asFailure, Failure } from '../shared/failure';
import {
	parsedRecord,
	recordAfter,
	slotOfRecord,
	type CheckRecord,
} from '../shared/store/sourceRecords';
import { WATCH_PREFIX, type Slot, type Store } from '../shared/store/store';
import type { Next, Remembered } from './rules/check';
import type { Gap, Known, LastRun, Memory } from './rules/memory';

/** Every run writes it anew, and only if no other run has since it was read. */
const LAST_RUN = 'lastRun';
const MEMORY = 'memory';

type Stored = Omit<Memory, 'rows' | 'gaps'> & {
	rows: Array<[string, Known]>;
	gaps: Array<[string, Gap]>;
};

const damaged = () =>
	new Failure("This node's memory in the store is damaged", {
		advice: 'To start afresh, replace the node with a copy of it.',
	});

function parsed<T>(text: string | undefined): T | undefined {
	try {
		return text === undefined ? undefined : (JSON.parse(text) as T);
	} catch {
		throw damaged();
	}
}

export class StoredMemory {
	private readonly shelf: string;

	private asRead = new Map<string, string>();

	constructor(
		private readonly store: Store,
		private readonly place: string,
		private readonly nodeName: string,
	) {
		this.shelf = `${WATCH_PREFIX}${place}`;
	}

	async read(): Promise<Remembered> {
		this.asRead = await this.store.read(this.shelf);
		const stored = parsed<Stored>(this.asRead.get(MEMORY));
		return {
			memory: stored && { ...stored, rows: new Map(stored.rows), gaps: new Map(stored.gaps) },
			lastRun: parsed<LastRun>(this.asRead.get(LAST_RUN)),
		};
	}

	/** Gives false, and writes nothing, if another run has written since `read`. */
	async write({ memory, lastRun, seen }: Next, now: number): Promise<boolean> {
		const { shelf, store, asRead } = this;
		const stored: Stored = { ...memory, rows: [...memory.rows], gaps: [...memory.gaps] };
		const ownRun = JSON.stringify({ ...lastRun, id: randomUUID() });
		const changes = [
			{ shelf, key: LAST_RUN, value: ownRun },
			{ shelf, key: MEMORY, value: JSON.stringify(stored) },
		].filter(({ key, value }) => value !== asRead.get(key));
		const all = [...changes, await this.recordOf(seen, now)];
		try {
			return await store.write(all, { shelf, key: LAST_RUN, value: asRead.get(LAST_RUN) });
		} catch (error) {
			// If only the reply was lost, no later run will find this news again.
			if ((await store.get(shelf, LAST_RUN).catch(() => undefined)) === ownRun) return true;
			throw asFailure(error);
		}
	}

	/** For an Outbox in the workflow, which tells a person if the checks stop. */
	private async recordOf(seen: Next['seen'], at: number): Promise<Slot> {
		const slot = slotOfRecord(this.place);
		const before = parsedRecord<CheckRecord>(await this.store.get(slot.shelf, slot.key));
		const record = recordAfter(before, { kind: 'watch', name: this.nodeName, at, ...seen });
		return { ...slot, value: JSON.stringify(record) };
	}
}
