// What a section says. A lone alert that did not wait reads exactly as Chaos Message writes it.
import type { Normalized } from '../../shared/alerts/normalize';
import { counted, joined } from '../../shared/alerts/wording';
import { messageOf } from '../../shared/failure';
import { linesOf, paragraph, plain, type Content, type Line } from '../../shared/message/content';
import { contentOf } from '../../shared/message/read';
import {
	bannerOf,
	headlineOf,
	LOOKS,
	paragraphOf,
	type Kind,
} from '../../shared/message/read/alerts';
import type { ShowValue } from '../../shared/message/read/values';
import { readBody, UNWRITABLE, whereToFind } from './body';
import type { Body, WaitingItem } from './item';
import { isResolved, type WaitingAlert } from './problem';
import type { Rules } from './rules';
import type { Section } from './sections';
import { lengthOf, longestAlertOf, shortened } from './shortened';

export interface RenderOptions {
	rules: Rules;
	now: number;
	show: ShowValue;
	bodyOf(item: WaitingItem): Body;
	mayBeOutdated(alert: WaitingAlert): boolean;
}

/** With the line that says how things stand, which even the plainest form keeps. */
export type SectionContent = Content & { banner?: string };

/** Messages show times to the minute. */
export const LATE_MS = 60_000;

const LONG_TEXT = 1000;

const MAY_BE_OUTDATED = 'This comes late, after newer alerts. It may be out of date.';

export const aside = (text: string): Line => [{ ...plain(text), italic: true }];

export const timeOf = ({ alert, receivedAt }: WaitingItem, show: ShowValue): string =>
	show(alert?.occurredAt ?? new Date(receivedAt).toISOString());

const times = (count: number) => (count === 1 ? 'once' : counted(count, 'time'));

/** Not "resolved", which is kept for how things stand now. */
const pastWordOf = (each: WaitingAlert) =>
	isResolved(each) ? 'ended' : LOOKS[each.alert.kind].word.toLowerCase();

function earlierLine(alerts: WaitingAlert[], show: ShowValue): Line {
	const [first] = alerts;
	const when = `${alerts.length > 1 ? `${times(alerts.length)} from ` : ''}${timeOf(first, show)}`;
	return [plain(`Before that: ${first.alert.headline} (${pastWordOf(first)}, ${when})`)];
}

const newestOf = ({ shown }: Section): WaitingAlert => shown[shown.length - 1];

export const kindOfSection = (section: Section): Kind =>
	section.standing ?? newestOf(section).alert.stillFiring ?? newestOf(section).alert.kind;

/** The others are only counted, or named by their headline. */
export const writtenOutOf = ({ items, shown, isCopy }: Section): WaitingItem[] =>
	items.filter((item) => !isCopy && (!item.alert || item.hasMore || item === shown.at(-1)));

function historyOf(section: Section, show: ShowValue): Line[] {
	const { shown, earlier, timesEnded, problem } = section;
	const newest = newestOf(section);
	const flapping =
		problem?.standing === 'resolved'
			? timesEnded > 1 && `It came and went ${times(timesEnded)}.`
			: timesEnded > 0 && `It ended and came back ${times(timesEnded)}.`;
	const repeats =
		shown.length > 1 &&
		!isResolved(newest) &&
		`Reported ${times(shown.length)}, first on ${timeOf(shown[0], show)}.`;
	// The count has already said that it ended before.
	const isCounted = ([first]: WaitingAlert[]) =>
		Boolean(flapping) && isResolved(first) && first.alert.headline === newest.alert.headline;
	return [
		...[flapping, repeats].flatMap((text) => (text ? [[plain(text)]] : [])),
		...earlier.filter((alerts) => !isCounted(alerts)).map((each) => earlierLine(each, show)),
	];
}

function contentOfAlert(
	section: Section,
	alert: Normalized,
	options: RenderOptions,
): SectionContent {
	const { rules, now, show } = options;
	const [{ standing }, newest] = [section, newestOf(section)];
	const isInDoubt = options.mayBeOutdated(newest);
	const { lines: ownLines, color } = paragraphOf(alert, show);
	const banner = standing
		? `${LOOKS[standing].sign} ${LOOKS[standing].word}`
		: joined(' · ', bannerOf(alert), isInDoubt && 'Late');
	const needsTime =
		!alert.occurredAt && (now - newest.receivedAt >= LATE_MS || standing || isInDoubt);
	const [headline, ...rest] = shortened(
		ownLines.slice(1),
		longestAlertOf(rules),
		whereToFind(newest.execution),
	);
	const history = historyOf(section, show);
	// In a later part it would stand apart from the banner that says how things are now.
	const isHistoryFirst = lengthOf(rest) > LONG_TEXT;
	const lines = [
		[plain(banner)],
		...(standing ? [aside(`An older report (${pastWordOf(newest)}):`)] : []),
		...(isInDoubt ? [aside(MAY_BE_OUTDATED)] : []),
		headline,
		...(isHistoryFirst ? history : []),
		...rest,
		...(needsTime ? [[plain(`Received ${timeOf(newest, show)}`)]] : []),
		...(isHistoryFirst ? [] : history),
	];
	return {
		banner,
		subject: `${banner}: ${standing ? 'an older report' : headlineOf(alert)}`,
		blocks: [{ kind: 'paragraph', lines, color: standing ? LOOKS[standing].color : color }],
	};
}

function contentAsWritten(section: Section, options: RenderOptions): SectionContent {
	const { rules, now, show, bodyOf } = options;
	const [first] = section.items;
	const part = first.partRank === undefined ? undefined : bodyOf(first).part;
	if (part) {
		// It has a channel's marks, and is written anew only where those would not do.
		const text = part.written.text.replace(/[*`\\]/g, '');
		return { subject: 'The rest of a long message', blocks: [paragraph(...linesOf(text))] };
	}
	const contents: SectionContent[] = [];
	for (const item of writtenOutOf(section)) {
		const { alert, rest } = readBody(bodyOf(item), item.execution);
		if (alert && item === section.shown.at(-1)) {
			contents.unshift(contentOfAlert(section, alert, options));
		}
		if (rest.length > 0)
			contents.push(contentOf([{ index: 0, found: rest }], show, rules.fitsPhone));
	}
	const blocks = contents.flatMap((content) => content.blocks);
	if (!section.problem && blocks.length > 0 && now - first.receivedAt >= LATE_MS) {
		blocks.push(paragraph([plain(`Received ${timeOf(first, show)}`)]));
	}
	return { subject: contents.at(0)?.subject ?? '', banner: contents.at(0)?.banner, blocks };
}

/** One item that cannot be written must not stop the queue, so this never throws. */
export function contentOfSection(section: Section, options: RenderOptions): SectionContent {
	try {
		return contentAsWritten(section, options);
	} catch (error) {
		const subject = `⚠️ ${UNWRITABLE}`;
		const { alert, execution } = section.items[section.items.length - 1];
		const text = joined('\n', subject, alert?.headline, messageOf(error), whereToFind(execution));
		return { subject, blocks: [paragraph(...linesOf(text))] };
	}
}
