// What a Create node keeps in the store. The values are stored as they are, so their fields are a format.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';

import { Failure } from '../../../shared/failure';
import { isRecord, parseJson, type JsonRecord } from '../../../shared/json';
import { WATCH_PREFIX, type Slot, type Store } from '../../../shared/store/store';
import type { DeliverySigns } from '../existing/differences';

/** A subscription that the node made, as it was then. */
export interface Created {
	id: string;
	alert: JsonRecord;
	delivery: DeliverySigns;
	/** Fingerprints of the Base URL and the API key. */
	host: string;
	key: string;
}

/** The subscriptions that a node's latest list asked for, whoever made them. */
export interface Listed {
	nodeName: string;
	workflowName: string;
	ids: string[];
}

export interface Remembered {
	isEmpty: boolean;
	created: Map<string, Created>;
	/** The node's last execution ran it several times. */
	ranInParts: boolean;
}

const CREATED = 'created:';
const LAST_RUN = 'lastRun';
const TURN = 'turn';

/** Longer than Chaos may stay silent, so that a turn does not end during a delete. */
export const TURN_MINUTES = 3;
const TURN_WAIT = { tries: 100, pauseMs: 100 };

export const keyOf = ({ host, id }: Pick<Created, 'host' | 'id'>): string =>
	`${CREATED}${host}:${id}`;

function parsed<T>(text: string, isWhole: (value: JsonRecord) => boolean, advice: string): T {
	const { value } = parseJson(text);
	if (isRecord(value) && isWhole(value)) return value as T;
	throw new Failure('A record in the store is damaged', { advice });
}

const asCreated = (text: string) =>
	parsed<Created>(
		text,
		({ id, alert, delivery }) => typeof id === 'string' && isRecord(alert) && isRecord(delivery),
		'To start afresh, replace the node with a copy of it.',
	);

const asListed = (text: string) =>
	parsed<Listed>(text, ({ ids }) => Array.isArray(ids), 'Run your other lists again.');

export class NodeRecord {
	private readonly shelf: string;

	/** One for all the nodes of an n8n, which must know of each other's lists. */
	private readonly listsShelf: string;

	private ownTurn?: string;

	constructor(
		private readonly store: Store,
		private readonly place: string,
		private readonly isTest: boolean,
	) {
		// With a Watch's long keep, since a list may be run only when a price changes.
		this.shelf = `${WATCH_PREFIX}${place}:subscriptions`;
		this.listsShelf = `${WATCH_PREFIX}${place.split(':')[0]}:subscriptionLists`;
	}

	async read(): Promise<Remembered> {
		const slots = await this.store.read(this.shelf);
		const created = [...slots].filter(([key]) => key.startsWith(CREATED));
		return {
			isEmpty: created.length === 0 && !slots.has(LAST_RUN),
			created: new Map(created.map(([key, text]) => [key, asCreated(text)])),
			ranInParts: slots.get(LAST_RUN) === 'part',
		};
	}

	async add(created: Created): Promise<void> {
		await this.store.write([this.slotOf(created)]);
	}

	async forget(created: Created): Promise<void> {
		await this.store.write([{ shelf: this.shelf, key: keyOf(created) }]);
	}

	/** @param run.isWhole otherwise what the node listed before still counts as listed */
	async endRun(
		created: Created[],
		listed: Listed,
		run: { isWhole: boolean; isRepeat: boolean },
	): Promise<void> {
		const [shelf, key] = [this.listsShelf, this.listKey(this.isTest)];
		const before = run.isWhole ? undefined : await this.store.get(shelf, key);
		const ids = [...new Set([...listed.ids, ...(before ? asListed(before).ids : [])])];
		const replacesTest = run.isWhole && !this.isTest;
		await this.store.write([
			...created.map((each) => this.slotOf(each)),
			{ shelf: this.shelf, key: LAST_RUN, value: run.isRepeat ? 'part' : 'whole' },
			{ shelf, key, value: JSON.stringify({ ...listed, ids }) },
			...(replacesTest ? [{ shelf, key: this.listKey(true) }] : []),
		]);
	}

	/** Those of other nodes and, in a test, of this node's published workflow. */
	async otherLists(): Promise<Array<Listed & { isOwn: boolean }>> {
		return [...(await this.store.read(this.listsShelf))]
			.filter(([key]) => key !== this.listKey(this.isTest))
			.map(([key, text]) => ({ ...asListed(text), isOwn: key === this.listKey(false) }));
	}

	/** Two runs with different lists would each delete what the other counts on, so they take turns. */
	async takeTurn(stop?: AbortSignal): Promise<boolean> {
		for (let tries = 0; tries < TURN_WAIT.tries && !stop?.aborted; tries++) {
			const turn = await this.store.get(this.shelf, TURN);
			const isTaken = Number(turn?.split(' ')[0]) > Date.now();
			if (!isTaken && (await this.replaceTurn(turn))) return true;
			await sleep(TURN_WAIT.pauseMs);
		}
		return false;
	}

	/** False if the turn ran out and another run took it. */
	async extendTurn(): Promise<boolean> {
		return this.ownTurn !== undefined && (await this.replaceTurn(this.ownTurn));
	}

	async endTurn(): Promise<void> {
		const slot = { shelf: this.shelf, key: TURN };
		if (this.ownTurn) await this.store.write([slot], { ...slot, value: this.ownTurn });
	}

	private async replaceTurn(expected: string | undefined): Promise<boolean> {
		const slot = { shelf: this.shelf, key: TURN };
		const value = `${Date.now() + TURN_MINUTES * 60_000} ${randomUUID()}`;
		const isOwn = await this.store.write([{ ...slot, value }], { ...slot, value: expected });
		this.ownTurn = isOwn ? value : undefined;
		return isOwn;
	}

	private listKey(isTest: boolean): string {
		return `${this.place} ${isTest ? 'test' : 'published'}`;
	}

	private slotOf(created: Created): Slot {
		return { shelf: this.shelf, key: keyOf(created), value: JSON.stringify(created) };
	}
}
