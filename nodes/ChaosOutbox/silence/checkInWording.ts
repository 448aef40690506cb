// What the daily check-in says. "All is well" needs evidence for every source.
import { counted, joined } from '../../shared/alerts/wording';
import { KINDS, LOOKS } from '../../shared/message/read/alerts';
import type { ShowValue } from '../../shared/message/read/values';
import type { CheckRecord } from '../../shared/store/sourceRecords';
import type { RegistrationState } from '../drain/host';
import { countInWords, isAny, type Count } from '../rules/item';
import type { LastNotified } from '../rules/problem';
import type { RecipientStatus } from '../rules/queue';
import { causeInWords } from '../rules/refusal';
import { whatItReads, whyNotRun, type Notice } from './notices';
import { USUAL_LIMIT_MS } from './silence';
import { checkOf, whyMayBeUnseen, whyUnseen, type Records, type Source } from './sources';

/** What has gone out. `unclear` counts the alerts whose end the Outbox could not recognize. */
export type Tally = Count & { unclear: number; givenUp: Count };

export interface Day {
	now: number;
	since: number;
	show: ShowValue;
	silenceMs?: number;
	sources: Source[];
	records: Records;
	/** By source. */
	refused: Map<string, { count: number; reason: string }>;
	registrations: Map<string, RegistrationState | undefined>;
	sent: Tally;
	open: LastNotified[];
	failing: RecipientStatus[];
	/** By quiet hours or a cooldown. */
	held: Count;
	heartbeatProblem?: string;
}

interface Finding {
	grade: 'good' | 'unknown' | 'bad';
	text: string;
	/** Takes the place of the grade's own. */
	sign?: string;
}

const SIGNS = { good: '', unknown: '❔', bad: '⚠️' };

const good = (text: string): Finding => ({ grade: 'good', text });
const unknown = (text: string): Finding => ({ grade: 'unknown', text });
const bad = (text: string, sign?: string): Finding => ({ grade: 'bad', text, sign });

const MOST_LISTED = { problems: 15, recipients: 3 };

const timeOf = (time: number, { show }: Day): string => show(new Date(time).toISOString());

function ofLastCheck(source: Source, record: CheckRecord, day: Day): Finding {
	const { at, cause, failingSince = at, gapMs } = record;
	const name = `"${source.name}"`;
	if (cause !== undefined) {
		const since = timeOf(failingSince, day);
		return bad(`${name} cannot read ${whatItReads(source)} since ${since}. ${cause}`);
	}
	const text = `${name} last checked on ${timeOf(at, day)}.`;
	const usualMs = Math.max(USUAL_LIMIT_MS, 1.5 * (gapMs ?? 0));
	if (day.now - at <= (day.silenceMs ?? usualMs)) return good(text);
	if (day.silenceMs !== undefined) return bad(`${text} ${whyNotRun(source, day.records)}`);
	return gapMs === undefined
		? unknown(`${text} It is not known how often it should.`)
		: bad(`${text} That is longer ago than usual.`);
}

function ofCheckingSource(source: Source, day: Day): Finding[] {
	const record = checkOf(source, day.records);
	const unseen = whyUnseen(source, day.records);
	if (unseen || !record) {
		const why = unseen ?? whyMayBeUnseen(source, day.records) ?? 'It may not have run yet.';
		return [unknown(`No record of "${source.name}" can be seen. ${why}`)];
	}
	const { open = [], others = [], unread = [] } = record.standing ?? {};
	return [
		ofLastCheck(source, record, day),
		...open.map((line) => bad(line)),
		...unread.map((line) => bad(`Cannot be read: ${line}`)),
		...others.map((line) => good(`• ${line}`)),
	];
}

function ofRegistration({ id, name, registration }: Source, day: Day): Finding {
	const state = day.registrations.get(id);
	if (!registration)
		return unknown(`Whether its sender still delivers to "${name}" cannot be seen.`);
	if (state === 'holds') return good(`Chaos sends its alerts to "${name}".`);
	if (typeof state !== 'string') {
		return unknown(joined(' ', `Chaos did not say whether it sends to "${name}".`, state?.why));
	}
	const why = state === 'taken' ? 'Another address has taken its place' : 'The account has no URL';
	return bad(
		`Chaos no longer sends its alerts to "${name}". ${why}. Unpublish the workflow and publish it again.`,
	);
}

function ofRefusals(source: Source, { refused, records, show }: Day): Finding {
	const [found, name] = [refused.get(source.id), `"${source.name}"`];
	if (found) {
		const requests = counted(show(found.count), 'request');
		return bad(`${name} refused ${requests}, which may be real alerts. The last: ${found.reason}.`);
	}
	const unseen = whyUnseen(source, records) ?? whyMayBeUnseen(source, records);
	return unseen
		? unknown(`Whether ${name} refused requests cannot be seen. ${unseen}`)
		: good(`${name} refused no request.`);
}

function ofOpenProblems(day: Day): Finding[] {
	const worstFirst = day.open.toSorted((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
	const lines = worstFirst.slice(0, MOST_LISTED.problems).map(({ open, kind, sentAt }) => {
		const headline = open || 'a problem from before the first check-in';
		return bad(`Open: ${headline} (last told on ${timeOf(sentAt, day)})`, LOOKS[kind].sign);
	});
	const more = worstFirst.length - lines.length;
	return more > 0 ? [...lines, bad(`And ${day.show(more)} more.`)] : lines;
}

function ofSending(day: Day): Finding[] {
	const { sent, failing, held, heartbeatProblem } = day;
	const outages = failing.slice(0, MOST_LISTED.recipients).flatMap(({ to, outage }) => {
		if (!outage) return [];
		const tries = joined(' for ', 'Tries to send', to);
		return bad(`${tries} have failed since ${timeOf(outage.since, day)}: ${causeInWords(outage)}.`);
	});
	return [
		good(`Sent since ${timeOf(day.since, day)}: ${countInWords(sent) || 'no alerts'}.`),
		...(sent.unclear > 0
			? [unknown(`For ${sent.unclear} of them, it is unclear whether it is over.`)]
			: []),
		...(isAny(held) ? [unknown(`Held back for now: ${countInWords(held)}.`)] : []),
		...(isAny(sent.givenUp) ? [bad(`Given up unsent: ${countInWords(sent.givenUp)}.`)] : []),
		...outages,
		...(heartbeatProblem ? [bad(`${heartbeatProblem}.`)] : []),
	];
}

export function checkInNotice(day: Day): Notice {
	const ofSources = day.sources.flatMap((source) =>
		source.kind === 'webhook'
			? [ofRegistration(source, day), ofRefusals(source, day)]
			: ofCheckingSource(source, day),
	);
	if (ofSources.length === 0) {
		ofSources.push(
			unknown('No Chaos trigger or Watch is in this workflow, so no check can be seen.'),
		);
	}
	const findings = [...ofSources, ...ofOpenProblems(day), ...ofSending(day)];
	const has = (wanted: Finding['grade']) => findings.some(({ grade }) => grade === wanted);
	const verdict = has('bad')
		? 'something needs a look'
		: has('unknown')
			? 'no problem seen, but not all is known'
			: 'all is well';
	const lines = findings.map(({ grade, text, sign }) => joined(' ', sign ?? SIGNS[grade], text));
	return {
		event: 'checkIn',
		severity: has('bad') ? 'warning' : 'info',
		status: null,
		headline: `Daily check-in: ${verdict}`,
		summary: joined('\n', ...lines, verdict === 'all is well' && 'No problem is open.'),
	};
}
