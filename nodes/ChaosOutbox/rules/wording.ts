// What a section says. A lone alert that did not wait reads exactly as Chaos Message writes it.
import { counted, joined } from '../../shared/alerts/wording';
import { messageOf } from '../../shared/failure';
import { linesOf, paragraph, plain, type Content, type Line } from '../../shared/message/content';
import { contentOf } from '../../shared/message/read';
import {
	bannerOf,
	headlineOf,
	kindOf,
	LOOKS,
	paragraphOf,
	type Kind,
} from '../../shared/message/read/alerts';
import type { ShowValue } from '../../shared/message/read/values';
import { UNWRITABLE, whereToFind, type WaitingItem } from './item';
import type { Section } from './sections';
import { isResolved, type WaitingAlert } from './problem';

/** Messages show times to the minute. */
export const LATE_MS = 60_000;

export const aside = (text: string): Line => [{ ...plain(text), italic: true }];

export const timeOf = ({ alert, stored }: WaitingItem, show: ShowValue): string =>
	show(alert?.occurredAt ?? new Date(stored.receivedAt).toISOString());

const times = (count: number) => (count === 1 ? 'once' : counted(count, 'time'));

/** Not "resolved", which is kept for how things stand now. */
const pastWordOf = (each: WaitingAlert) =>
	isResolved(each) ? 'ended' : LOOKS[kindOf(each.alert)].word.toLowerCase();

function earlierLine(alerts: WaitingAlert[], show: ShowValue): Line {
	const [first] = alerts;
	const when = `${alerts.length > 1 ? `${times(alerts.length)} from ` : ''}${timeOf(first, show)}`;
	return [plain(`Before that: ${headlineOf(first.alert)} (${pastWordOf(first)}, ${when})`)];
}

const newestOf = ({ shown }: Section): WaitingAlert => shown[shown.length - 1];

export const kindOfSection = (section: Section): Kind =>
	section.standing ?? kindOf(newestOf(section).alert);

export function bannerOfSection(section: Section): string {
	if (!section.standing) return bannerOf(newestOf(section).alert);
	return `${LOOKS[section.standing].sign} ${LOOKS[section.standing].word}`;
}

function historyOf(section: Section, show: ShowValue): Line[] {
	const { shown, earlier, timesEnded, problem } = section;
	const flapping =
		problem?.standing === 'resolved'
			? timesEnded > 1 && `It came and went ${times(timesEnded)}.`
			: timesEnded > 0 && `It ended and came back ${times(timesEnded)}.`;
	const repeats =
		shown.length > 1 && `Reported ${times(shown.length)}, first on ${timeOf(shown[0], show)}.`;
	const headline = headlineOf(newestOf(section).alert);
	// The count has already said that it ended before.
	const isCounted = ([first]: WaitingAlert[]) =>
		Boolean(flapping) && isResolved(first) && headlineOf(first.alert) === headline;
	return [
		...[flapping, repeats].flatMap((text) => (text ? [[plain(text)]] : [])),
		...earlier.filter((alerts) => !isCounted(alerts)).map((each) => earlierLine(each, show)),
	];
}

function contentOfAlert(section: Section, now: number, show: ShowValue): Content {
	const newest = newestOf(section);
	const { alert, stored } = newest;
	const banner = bannerOfSection(section);
	const needsTime = !alert.occurredAt && (now - stored.receivedAt >= LATE_MS || section.standing);
	const lines = [
		[plain(banner)],
		...(section.standing ? [aside(`An older report (${pastWordOf(newest)}):`)] : []),
		...paragraphOf(alert, show).lines.slice(1),
		...(needsTime ? [[plain(`Received ${timeOf(newest, show)}`)]] : []),
		...historyOf(section, show),
	];
	const { color } = LOOKS[kindOfSection(section)];
	return {
		subject: `${banner}: ${section.standing ? 'an older report' : headlineOf(alert)}`,
		blocks: [{ kind: 'paragraph', lines, color }],
	};
}

function contentAsWritten(section: Section, now: number, show: ShowValue): Content {
	const { items, problem } = section;
	const [{ stored }] = items;
	if (stored.part) {
		// It has a channel's marks, and is written anew only where those would not do.
		const text = stored.part.written.text.replace(/[*`\\]/g, '');
		return { subject: 'The rest of a long message', blocks: [paragraph(...linesOf(text))] };
	}
	const contents = items.flatMap(({ rest }) =>
		rest.length > 0 ? contentOf([{ index: 0, found: rest }], show) : [],
	);
	if (problem) contents.unshift(contentOfAlert(section, now, show));
	const blocks = contents.flatMap((content) => content.blocks);
	if (!problem && blocks.length > 0 && now - stored.receivedAt >= LATE_MS) {
		blocks.push(paragraph([plain(`Received ${timeOf(items[0], show)}`)]));
	}
	return { subject: contents[0].subject, blocks };
}

/** One item that cannot be written must not stop the queue, so this never throws. */
export function contentOfSection(section: Section, now: number, show: ShowValue): Content {
	try {
		return contentAsWritten(section, now, show);
	} catch (error) {
		const subject = `⚠️ ${UNWRITABLE}`;
		const { alert, stored } = section.items[section.items.length - 1];
		const text = joined(
			'\n',
			subject,
			alert?.headline,
			messageOf(error),
			whereToFind(stored.execution),
		);
		return { subject, blocks: [paragraph(...linesOf(text))] };
	}
}
