// Says how much waits, and why.
import { counted } from '../shared/alerts/wording';
import { escapeHtml } from '../shared/html';
import { valuesIn } from '../shared/message/read/values';
import type { Status } from './drain/outboxStore';
import { countInWords } from './rules/item';
import type { RecipientStatus } from './rules/queue';
import { causeInWords } from './rules/refusal';

function reasonOf({ outage, calm: holds }: RecipientStatus, timeZone: string): string {
	if (!outage) return holds.length > 0 ? `held by the ${holds.join(' and the ')}` : 'next in line';
	const show = (time: number) => valuesIn(timeZone)(new Date(time).toISOString());
	const { failures, since, retryAt } = outage;
	return `${causeInWords(outage)} (${counted(failures, 'failure')} since ${show(since)}, next try ${show(retryAt)})`;
}

export function statusInWords({ count, recipients }: Status, timeZone: string): string {
	if (recipients.length === 0) return 'Nothing is waiting.';
	const lines = recipients.map((waiting) => {
		const share = recipients.length > 1 ? `${countInWords(waiting.count)}, ` : '';
		const reason = share + reasonOf(waiting, timeZone);
		// n8n shows a hint as HTML, and a recipient may come from an alert.
		return waiting.to === null ? `Why: ${reason}.` : `For ${escapeHtml(waiting.to)}: ${reason}.`;
	});
	return [`Waiting: ${countInWords(count)}.`, ...lines].join(' ');
}
