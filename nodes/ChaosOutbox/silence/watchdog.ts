// Notices silence. Every few seconds it reads the sources' records, and from them decides on the
// notices about blind sources, the daily check-in and the heartbeat.
import type { Host } from '../drain/host';
import type { Ledger } from '../drain/ledger';
import type { Recipients } from '../drain/recipients';
import type { WorkflowView } from '../drain/workflowView';
import type { Moment } from '../rules/due';
import { countOf, isAny, NONE, type WaitingItem } from '../rules/item';
import type { RecipientStatus } from '../rules/queue';
import type { Rules } from '../rules/rules';
import { BlindSources } from './blindSources';
import { CheckIn, type CheckInState } from './checkIn';
import { Heartbeat } from './heartbeat';
import { NoticeQueue } from './noticeQueue';
import { afterRestart, type Silence } from './silence';
import type { Records } from './sources';

const STATE = 'watchdog';

/** It is stored with each save of the queue, and causes none. */
interface State {
	at: number;
	silences: Record<string, Silence>;
	checkIn?: CheckInState;
}

export class Watchdog {
	private readonly silences: State['silences'] = {};

	private readonly notices: NoticeQueue;

	private readonly blind: BlindSources;

	private readonly checkIn?: CheckIn;

	private readonly heartbeat?: Heartbeat;

	/** Unasked, it looks only at the Inbox Triggers, whose records are in the process. */
	private readonly isAsked: boolean;

	constructor(
		private readonly rules: Rules,
		private readonly recipients: Recipients,
		private readonly ledger: Ledger,
		private readonly view: WorkflowView,
		private readonly host: Host,
		now: number,
	) {
		const { checkInMinute, silenceMs, hasHeartbeat } = rules;
		const saved = ledger.stateOf<State>(STATE);
		for (const [id, silence] of Object.entries(saved?.silences ?? {})) {
			this.silences[id] = afterRestart(silence, Math.max(0, now - (saved?.at ?? now)), now);
		}
		this.isAsked = checkInMinute !== undefined || silenceMs !== undefined || hasHeartbeat;
		this.notices = new NoticeQueue(rules, recipients, ledger, view);
		this.blind = new BlindSources(this.silences, rules, this.notices, host.warn);
		if (hasHeartbeat) this.heartbeat = new Heartbeat(host);
		if (checkInMinute !== undefined) {
			const start = { now, timeZone: view.timeZone };
			this.checkIn = new CheckIn(checkInMinute, saved?.checkIn, this.notices, host, start);
		} else if (saved?.checkIn?.noticeId) this.notices.withdraw(saved.checkIn.noticeId);
	}

	/** Then only a change to the workflow, such as deleting the source, may bring it back. */
	get withholdsHeartbeat(): boolean {
		return this.heartbeat !== undefined && this.blind.isAnyBlind;
	}

	readRecords(isOwnStoreUp: boolean): Promise<Records> {
		return this.host.readRecords(!this.isAsked ? 'none' : isOwnStoreUp ? 'all' : 'others');
	}

	/** @param isStuck whether the store fails, or a try hangs */
	review(records: Records, moment: Moment, isStuck: boolean): void {
		const { rules, recipients, view } = this;
		view.addSourcesIn(records);
		const { sources } = view.layout;
		const watched = sources.filter(({ kind }) => this.isAsked || kind === 'inbox');
		this.blind.review({ ...view.layout, sources: watched }, records, moment.now);
		if (!this.blind.isAnyBlind && !isStuck && this.heartbeat && this.areMessagesGettingOut()) {
			this.heartbeat.beat(moment.now);
		}
		this.checkIn?.review(moment, () => ({
			silenceMs: rules.silenceMs,
			sources,
			records,
			open: recipients.openProblems(),
			failing: this.failing(),
			held: countOf(recipients.all().flatMap((queue) => queue.heldAt(moment))),
			heartbeatProblem: this.heartbeat?.problem,
		}));
	}

	noteSent(items: WaitingItem[], now: number): void {
		this.checkIn?.noteSent(items, now);
	}

	noteGivenUp(items: WaitingItem[]): void {
		this.blind.noteGivenUp(items);
		this.checkIn?.noteGivenUp(items);
	}

	planAgain(): void {
		this.checkIn?.planAgain();
	}

	noteState(at: number): void {
		const { silences, checkIn } = this;
		const isInUse = checkIn !== undefined || Object.keys(silences).length > 0;
		const state: State = { at, silences, checkIn: checkIn?.state };
		this.ledger.noteState(STATE, isInUse ? state : undefined);
	}

	private failing(): RecipientStatus[] {
		return this.recipients
			.all()
			.map((queue) => queue.status())
			.filter(({ outage, count }) => outage && isAny(count));
	}

	/** Another recipient whose alerts were given up may be gone for good. That of the notices is not. */
	private areMessagesGettingOut(): boolean {
		return this.failing().length === 0 && !isAny(this.notices.queue?.givenUp ?? NONE);
	}
}
