// Puts an Outbox's own notices among what waits. One that still waits can be changed or taken back.
import type { Ledger } from '../drain/ledger';
import { newId } from '../drain/outboxStore';
import { nameOf, type Recipients } from '../drain/recipients';
import type { WorkflowView } from '../drain/workflowView';
import { wholeItemOf } from '../rules/body';
import type { Queue } from '../rules/queue';
import type { Rules } from '../rules/rules';
import { alertOf, type Notice } from './notices';

const ADDRESS = { to: null, isToFixed: true, title: null, isNotice: true };

export class NoticeQueue {
	constructor(
		private readonly rules: Rules,
		private readonly recipients: Recipients,
		private readonly ledger: Ledger,
		private readonly view: WorkflowView,
	) {}

	/** Of whoever gets the notices. None, if there is nothing to remember of them. */
	get queue(): Queue | undefined {
		return this.recipients.find(nameOf(ADDRESS, this.rules));
	}

	isWaiting(id: string): boolean {
		return this.queue?.itemOf(id) !== undefined;
	}

	/** Gives its ID. */
	add(notice: Notice, now: number): string {
		const id = newId(now);
		this.put(id, notice, now);
		return id;
	}

	/** Does nothing if it no longer waits, or reads the same. */
	rewrite(id: string, notice: Notice, now: number): void {
		if (this.isWaiting(id)) this.put(id, notice, now);
	}

	withdraw(id: string): void {
		const item = this.queue?.itemOf(id);
		if (item) this.queue?.withdraw(item);
	}

	private put(id: string, notice: Notice, now: number): void {
		const { timeZone, layout } = this.view;
		const before = this.queue?.itemOf(id);
		const arrival = { id, run: id, execution: 0, receivedAt: now, timeZone };
		const envelope = { ...arrival, ...before, ...ADDRESS, severity: notice.severity };
		const alert = alertOf(notice, { id, at: now, workflow: layout.name });
		const whole = wholeItemOf(envelope, { items: [alert] }, true);
		if (whole.item.alert?.wording === before?.alert?.wording) return;
		this.ledger.noteBody(whole);
		this.recipients.add(whole.item);
	}
}
