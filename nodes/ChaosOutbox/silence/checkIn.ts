// When the daily check-in is due, and what has happened since the last one was sent.
import { valuesIn } from '../../shared/message/read/values';
import type { Host, RegistrationState } from '../drain/host';
import type { Moment } from '../rules/due';
import { countOf, NONE, type WaitingItem } from '../rules/item';
import { minuteOfDay } from '../rules/quietHours';
import { checkInNotice, type Day, type Tally } from './checkInWording';
import type { NoticeQueue } from './noticeQueue';
import type { Records, Source } from './sources';

/** It is stored. */
export interface CheckInState {
	/** The option's value, in minutes after midnight. */
	minute: number;
	/** The last day, in the workflow's time zone, whose check-in has been made. */
	day?: string;
	noticeId?: string;
	/** When the last one was sent, or the option was set. */
	since: number;
	sent: Tally;
	/** By record: how many refused requests the last one covered. */
	refused: Record<string, number>;
}

type Surroundings = Omit<Day, 'now' | 'since' | 'show' | 'sent' | 'refused' | 'registrations'>;

/** After a start, the sources get this long to make their first check. */
const WAIT_AFTER_START_MS = 90_000;

const NOTHING_SENT: Tally = { ...NONE, unclear: 0, givenUp: NONE };

const dayOf = ({ now, timeZone }: Moment): string =>
	new Date(now).toLocaleDateString('en-CA', { timeZone });

export class CheckIn {
	readonly state: CheckInState;

	private readonly notBefore: number;

	/** By source. A question that is under way has no answer yet. */
	private registrations = new Map<string, RegistrationState | undefined>();

	/** As the check-in that waits has them. */
	private covered?: CheckInState['refused'];

	constructor(
		private readonly minute: number,
		saved: CheckInState | undefined,
		private readonly notices: NoticeQueue,
		private readonly host: Pick<Host, 'askForRegistration'>,
		start: Moment,
	) {
		const { now } = start;
		// A time that was past when it was set is meant for tomorrow.
		const asSet = { minute, day: this.isPast(start) ? dayOf(start) : undefined };
		const first = { since: now, sent: NOTHING_SENT, refused: {} };
		this.state = saved?.minute === minute ? saved : { ...first, ...saved, ...asSet };
		this.notBefore = this.isDue(start) ? now + WAIT_AFTER_START_MS : now;
	}

	noteSent(items: WaitingItem[], now: number): void {
		const { state } = this;
		if (items.some(({ id }) => id === state.noticeId)) {
			const refused = this.covered ?? state.refused;
			Object.assign(state, { noticeId: undefined, since: now, sent: NOTHING_SENT, refused });
		}
		const news = items.filter(({ isNotice, partRank }) => !isNotice && partRank === undefined);
		const unclear = news.filter(({ alert }) => alert?.problemState === 'unclear').length;
		state.sent = {
			...state.sent,
			...countOf(news, state.sent),
			unclear: state.sent.unclear + unclear,
		};
	}

	noteGivenUp(items: WaitingItem[]): void {
		const { state } = this;
		state.sent = { ...state.sent, givenUp: countOf(items, state.sent.givenUp) };
	}

	review(moment: Moment, surroundings: () => Surroundings): void {
		const { state, notices } = this;
		const isDue = this.isDue(moment) && moment.now >= this.notBefore;
		if (state.noticeId && (isDue || !notices.isWaiting(state.noticeId))) this.withdraw();
		if (!isDue && !state.noticeId) return this.registrations.clear();
		const around = surroundings();
		if (!this.hasAnswers(around.sources) && isDue) return;
		const notice = checkInNotice({
			...around,
			...moment,
			since: state.since,
			sent: state.sent,
			show: valuesIn(moment.timeZone),
			refused: this.refusedIn(around.records),
			registrations: this.registrations,
		});
		if (state.noticeId) return notices.rewrite(state.noticeId, notice, moment.now);
		Object.assign(state, { noticeId: notices.add(notice, moment.now), day: dayOf(moment) });
	}

	/** For a check-in that was planned by an outdated workflow or time zone, and not sent. */
	planAgain(): void {
		if (!this.state.noticeId) return;
		this.withdraw();
		this.state.day = undefined;
	}

	private withdraw(): void {
		this.notices.withdraw(this.state.noticeId ?? '');
		this.state.noticeId = undefined;
		this.registrations = new Map();
	}

	private isPast({ now, timeZone }: Moment): boolean {
		return minuteOfDay(now, timeZone) >= this.minute;
	}

	private isDue(moment: Moment): boolean {
		return this.isPast(moment) && dayOf(moment) !== this.state.day;
	}

	/** Asks Chaos once for each check-in, and never waits for it. */
	private hasAnswers(sources: Source[]): boolean {
		const { registrations } = this;
		for (const { id, registration } of sources) {
			if (!registration || registrations.has(id)) continue;
			registrations.set(id, undefined);
			void this.host.askForRegistration(registration).then((state) => registrations.set(id, state));
		}
		return ![...registrations.values()].includes(undefined);
	}

	private refusedIn({ all }: Records): Day['refused'] {
		const bySource: Day['refused'] = new Map();
		this.covered = {};
		for (const [key, record] of [...all].sort(([, a], [, b]) => a.at - b.at)) {
			if (record.kind !== 'refusals') continue;
			const { nodeId, reason, count } = record;
			this.covered[key] = Math.max(count, this.state.refused[key] ?? 0);
			const added = count - (this.state.refused[key] ?? (record.at < this.state.since ? count : 0));
			const earlier = bySource.get(nodeId)?.count ?? 0;
			if (added > 0) bySource.set(nodeId, { count: earlier + added, reason });
		}
		return bySource;
	}
}
