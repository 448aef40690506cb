// All that one trigger remembers in this process. docs/contributing.md says what losing each part costs.
import { isRoutine, Occasions, type Occasion } from '../shared/host/internals/polling';
import { EngineOfPolls } from '../shared/host/internals/pollsOnEngineV2';
import { memoryPerTrigger } from '../shared/host/memoryPerTrigger';
import { StoredHistory } from '../shared/host/storedHistory';
import { isSameLogin } from './account';
import type { Cursor, Login } from './cursor';
import type { DueItem, Search } from './find';

/** Bounds the items that pile up in a workflow whose every run erases the saved place. */
const MAX_GIVEN_AGAIN = 2000;

export interface Place {
	cursor?: Cursor;
	/** Items that n8n may have dropped. Its history stops those that did run. */
	unconfirmed: DueItem[];
	/** They were found after the time that n8n allows a poll. */
	wasTooSlow?: boolean;
}

export class TriggerMemory {
	/** Executions that wait for their turn at n8n's database. */
	readonly history = new StoredHistory();

	readonly occasions = new Occasions();

	readonly engine = new EngineOfPolls();

	private pollUnderWay?: symbol;

	/** Where the last poll ended. It outlasts erased static data and a renamed node. */
	private place?: Required<Place>;

	private firstLogin?: Login;

	private latestLogin?: Login & { since: number };

	/**
	 * A routine poll gets no turn while another is under way, as a backlog may take long to read.
	 * Any other takes the turn over, because n8n drops the result of a poll from before it.
	 */
	takeTurn(occasion: Occasion): symbol | undefined {
		if (this.pollUnderWay && isRoutine(occasion)) return undefined;
		return (this.pollUnderWay = Symbol(occasion));
	}

	hasTurn(turn: symbol): boolean {
		return this.pollUnderWay === turn;
	}

	endTurn(turn: symbol): void {
		if (this.hasTurn(turn)) this.pollUnderWay = undefined;
	}

	/** n8n saves the place together with the items. If it lacks the place, it may have dropped both. */
	recall(stored: Cursor | undefined): Place {
		const { place } = this;
		const isSaved = !place || (stored && stored.savedAt >= place.cursor.savedAt);
		return isSaved ? { cursor: stored, unconfirmed: [] } : place;
	}

	/** The place's items begin with those of the place before. */
	remember(place: Required<Place>, before: Place): void {
		const tooMany = Math.max(before.unconfirmed.length - MAX_GIVEN_AGAIN, 0);
		this.place = { ...place, unconfirmed: place.unconfirmed.slice(tooMany) };
	}

	noteLogin(login: Login, now: number): Pick<Search, 'loginSince' | 'firstLogin'> {
		this.firstLogin ??= login;
		if (!this.latestLogin || !isSameLogin(this.latestLogin, login)) {
			this.latestLogin = { ...login, since: now };
		}
		return { loginSince: this.latestLogin.since, firstLogin: this.firstLogin };
	}
}

export const memoryOf = memoryPerTrigger(() => new TriggerMemory());
