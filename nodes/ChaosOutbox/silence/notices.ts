// The alerts that an Outbox makes itself, and what those about a blind source say.
import type { Normalized } from '../../shared/alerts/normalize';
import { OUTBOX } from '../../shared/alerts/senders/outbox';
import { joined } from '../../shared/alerts/wording';
import type { Silence } from './silence';
import { checkOf, whyMayBeUnseen, whyUnseen, type Records, type Source } from './sources';

export type Notice = Pick<Normalized, 'headline' | 'summary' | 'severity' | 'status'> &
	Partial<Pick<Normalized, 'details'>> & {
		event: 'source.blind' | 'source.recovered' | 'checkIn';
		/** The source's ID. */
		about?: string;
	};

export function alertOf(
	{ about, details = [], ...notice }: Notice,
	{ id, at, workflow }: { id: string; at: number; workflow: string },
): Normalized {
	return {
		...notice,
		sender: OUTBOX,
		id,
		key: about === undefined ? null : `${OUTBOX}:${about}`,
		title: notice.headline,
		details: [...details, { label: 'Workflow', value: workflow }],
		chain: null,
		subscriptionId: null,
		occurredAt: new Date(at).toISOString(),
		url: null,
		isTest: false,
		payload: { id, event: notice.event },
	};
}

const quoted = (names: Array<{ name: string }>, type: 'conjunction' | 'disjunction'): string =>
	new Intl.ListFormat('en-GB', { type }).format(names.map(({ name }) => `"${name}"`));

const MOST_NAMED = 5;

export function whyNotRun(source: Source, records: Records): string {
	const { kind, before = [] } = source;
	if (kind === 'inbox') return 'n8n has not run it. Its Poll Times may be too far apart.';
	const off = before.filter(({ isOff }) => isOff).slice(0, MOST_NAMED);
	if (off.length > 0)
		return `It has not run. Deactivated before it: ${quoted(off, 'conjunction')}.`;
	if (source.before?.length === 0) return 'It has not run, as no node leads to it.';
	const suspects = quoted(before.slice(0, MOST_NAMED), 'disjunction') || 'a node before it';
	return joined(
		' ',
		`It has not run, so ${suspects} has stopped, fails or gives nothing. See Executions in n8n.`,
		whyMayBeUnseen(source, records),
	);
}

const timeOf = (time: number): string => new Date(time).toISOString();

const lastGoodCheck = ({ goodAt, watchedSince }: Silence) =>
	goodAt === undefined
		? { label: 'No good check since', value: timeOf(watchedSince) }
		: { label: 'Last good check', value: timeOf(goodAt) };

export const whatItReads = ({ kind }: Source): string =>
	kind === 'inbox' ? 'the Chaos inbox' : 'its values';

export function blindNotice(source: Source, silence: Silence, records: Records): Notice {
	const [name, unseen] = [`"${source.name}"`, whyUnseen(source, records)];
	const cause = checkOf(source, records)?.cause;
	const [headline, why] = unseen
		? [`It is unknown whether ${name} is checking`, unseen]
		: cause === undefined
			? [`${name} has stopped checking`, whyNotRun(source, records)]
			: [`${name} cannot read ${whatItReads(source)}`, cause];
	return {
		event: 'source.blind',
		about: source.id,
		severity: 'error',
		status: 'triggered',
		headline,
		summary: `${why}\nUntil this is mended, silence does not mean that all is well.`,
		details: [lastGoodCheck(silence)],
	};
}

/** @param before as it was while the source was blind */
export const recoveryNotice = (source: Source, before: Silence): Notice => ({
	event: 'source.recovered',
	about: source.id,
	severity: 'error',
	status: 'resolved',
	headline: `"${source.name}" is checking again`,
	summary: null,
	details: [{ ...lastGoodCheck(before), label: 'It had seen nothing since' }],
});
