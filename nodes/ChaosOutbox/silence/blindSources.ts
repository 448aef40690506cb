// Tells once that a source is blind, and once that it works again.
import type { Host } from '../drain/host';
import { hashOf, type WaitingItem } from '../rules/item';
import type { Rules } from '../rules/rules';
import type { NoticeQueue } from './noticeQueue';
import { blindNotice, recoveryNotice } from './notices';
import { afterCheck, firstSilence, isPastLimit, type Silence } from './silence';
import { checkOf, type Layout, type Records, type Source } from './sources';

export const NOBODY_TO_TELL =
	"As 'To' is an expression, nobody hears it if the Inbox Trigger keeps failing. Set the option 'Notices To'.";

export class BlindSources {
	isAnyBlind = false;

	/** @param silences by the source's ID. They are changed in place. */
	constructor(
		private readonly silences: Record<string, Silence>,
		private readonly rules: Rules,
		private readonly notices: NoticeQueue,
		private readonly warn: Host['warn'],
	) {}

	review(layout: Layout, records: Records, now: number): void {
		const sources = layout.sources.filter(({ kind }) => kind !== 'webhook');
		for (const [id, { noticeId }] of Object.entries(this.silences)) {
			if (sources.some((source) => source.id === id)) continue;
			if (noticeId) this.notices.withdraw(noticeId);
			Reflect.deleteProperty(this.silences, id);
		}
		const blind = sources.filter((source) => this.reviewOne(source, layout, records, now));
		this.isAnyBlind = blind.length > 0;
	}

	noteGivenUp(items: WaitingItem[]): void {
		for (const silence of Object.values(this.silences)) {
			if (items.some(({ id }) => id === silence.noticeId)) silence.isNoticeLost = true;
		}
	}

	/** Gives whether it is blind. */
	private reviewOne(source: Source, layout: Layout, records: Records, now: number): boolean {
		const before = this.silences[source.id] ?? firstSilence(now);
		const silence = (this.silences[source.id] = afterCheck(before, checkOf(source, records)));
		if (silence.noticeId && silence.goodAt !== before.goodAt) {
			this.notices.add(recoveryNotice(source, before), now);
			silence.noticeId = undefined;
		}
		if (silence.noticeId) {
			const notice = blindNotice(source, silence, records);
			if (silence.isNoticeLost) silence.noticeId = this.notices.add(notice, now);
			else this.notices.rewrite(silence.noticeId, notice, now);
			silence.isNoticeLost = undefined;
			return true;
		}
		if (!isPastLimit(silence, this.rules.silenceMs, now)) return false;
		if (!this.isToBeTold(source, layout) || this.hasToldItself(source, records)) return true;
		if (this.rules.hasNobodyForNotices) this.warn(NOBODY_TO_TELL);
		else silence.noticeId = this.notices.add(blindNotice(source, silence, records), now);
		return true;
	}

	/** Unasked, a second Outbox would only repeat the first. */
	private isToBeTold({ kind }: Source, { isSecond }: Layout): boolean {
		const { silenceMs, tellsOfFailingInbox } = this.rules;
		return silenceMs !== undefined || (tellsOfFailingInbox && kind === 'inbox' && !isSecond);
	}

	/** A Watch that runs and cannot read says so, and says when it can again. */
	private hasToldItself(source: Source, records: Records): boolean {
		const { ownAlertKey, cause, goodAt = 0 } = checkOf(source, records) ?? {};
		if (ownAlertKey === undefined || cause === undefined) return false;
		const last = this.notices.queue?.notified.get(hashOf(ownAlertKey));
		return last !== undefined && last.kind !== 'resolved' && last.sentAt >= goodAt;
	}
}
