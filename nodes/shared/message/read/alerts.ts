import type { Normalized } from '../../alerts/normalize';
import { stillFiringOf } from '../../alerts/senders/alertGroup';
import { SEVERITIES, type Severity } from '../../alerts/severity';
import { asLabel, counted, joined } from '../../alerts/wording';
import {
	bold,
	labelled,
	linesOf,
	linkTo,
	paragraph,
	plain,
	webAddress,
	type Content,
	type Paragraph,
} from '../content';
import type { ReadAlert } from './alertItem';
import type { ShowValue } from './values';
import { worstFirst } from './worstFirst';

export type Kind = Severity | 'resolved';

export const KINDS: Kind[] = [...SEVERITIES, 'resolved'];

export const LOOKS: Record<Kind, { sign: string; word: string; color: string }> = {
	critical: { sign: '🔴', word: 'Critical', color: '#d1242f' },
	error: { sign: '🟠', word: 'Error', color: '#e16f24' },
	warning: { sign: '🟡', word: 'Warning', color: '#d4a72c' },
	unknown: { sign: '⚪', word: 'Unknown severity', color: '#8c959f' },
	info: { sign: '🔵', word: 'Info', color: '#0969da' },
	resolved: { sign: '✅', word: 'Resolved', color: '#1a7f37' },
};

export const kindOf = ({ status, severity }: Normalized): Kind =>
	status === 'resolved' ? status : severity;

export const stillFiringIn = ({ status, payload }: Normalized): Severity | undefined =>
	status === 'resolved' ? stillFiringOf(payload) : undefined;

/** An alert's end is no good news while the same thing fires at another severity. */
const shownKindOf = (alert: Normalized): Kind => stillFiringIn(alert) ?? kindOf(alert);

const looksOf = (alert: Normalized) => LOOKS[shownKindOf(alert)];

export function bannerOf(alert: Normalized): string {
	const { sign, word } = looksOf(alert);
	const isNews =
		alert.status === 'acknowledged' || (alert.status === 'updated' && alert.severity !== 'info');
	const state = stillFiringIn(alert) ? 'Still firing' : isNews && asLabel(alert.status);
	return `${sign} ${joined(' · ', word, state, alert.isTest && 'Test')}`;
}

/** Without the status that we put before it, which the banner says. The sender's own words stay. */
export function headlineOf({ headline, title, status }: Normalized): string {
	const prefix = `${asLabel(status)}: `;
	const isOurs = status !== null && headline !== title && headline.startsWith(prefix);
	return isOurs ? headline.slice(prefix.length) : headline;
}

/** The first line is the banner. */
export function paragraphOf(alert: Normalized, show: ShowValue): Paragraph {
	const { summary, details, chain, occurredAt, url } = alert;
	const address = webAddress(url ?? '');
	const lines = [
		[plain(bannerOf(alert))],
		[bold(headlineOf(alert))],
		...(summary && summary !== alert.headline ? linesOf(summary) : []),
		...details.map(({ label, value }) => labelled(label, show(value, label))),
		...(chain ? [labelled('Chain', chain)] : []),
		...(occurredAt ? [[plain(show(occurredAt))]] : []),
		...(address ? [[linkTo(address, `Open on ${address.hostname}`)]] : []),
	];
	return { kind: 'paragraph', lines, color: looksOf(alert).color };
}

/** Such as "3 alerts: 2 critical, 1 resolved". */
export function tallyOf(kinds: Kind[], show: ShowValue): string {
	const counts = KINDS.flatMap((kind) => {
		const { length } = kinds.filter((each) => each === kind);
		return length === 0 ? [] : `${show(length)} ${LOOKS[kind].word.toLowerCase()}`;
	});
	return `${counted(show(kinds.length), 'alert')}: ${counts.join(', ')}`;
}

export function contentOfAlerts(alerts: ReadAlert[], show: ShowValue): Content {
	const blocks = worstFirst(alerts, (alert) => KINDS.indexOf(shownKindOf(alert))).map((alert) =>
		paragraphOf(alert, show),
	);
	if (alerts.length === 1) {
		return { subject: `${bannerOf(alerts[0])}: ${headlineOf(alerts[0])}`, blocks };
	}
	const subject = tallyOf(alerts.map(shownKindOf), show);
	return { subject, blocks: [paragraph([bold(subject)]), ...blocks] };
}
