// What a piece says. A lone alert that did not wait reads exactly as Chaos Message writes it.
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
import { UNWRITABLE, whereToFind, type Held } from './entry';
import type { Piece, Telling } from './pieces';
import { isResolved, type Report } from './story';

/** Messages show times to the minute. */
export const LATE_MS = 60_000;

export const aside = (text: string): Line => [{ ...plain(text), italic: true }];

export const timeOf = ({ alert, entry }: Held, show: ShowValue): string =>
	show(alert?.occurredAt ?? new Date(entry.receivedAt).toISOString());

const times = (count: number) => (count === 1 ? 'once' : counted(count, 'time'));

/** Not "resolved", which is kept for how things stand now. */
const pastWordOf = (report: Report) =>
	isResolved(report) ? 'ended' : LOOKS[kindOf(report.alert)].word.toLowerCase();

function earlierLine(reports: Report[], show: ShowValue): Line {
	const [first] = reports;
	const when = `${reports.length > 1 ? `${times(reports.length)} from ` : ''}${timeOf(first, show)}`;
	return [plain(`Before that: ${headlineOf(first.alert)} (${pastWordOf(first)}, ${when})`)];
}

const newestOf = ({ shown }: Telling): Report => shown[shown.length - 1];

export const kindOfTelling = (telling: Telling): Kind =>
	telling.standing ?? kindOf(newestOf(telling).alert);

export function bannerOfTelling(telling: Telling): string {
	if (!telling.standing) return bannerOf(newestOf(telling).alert);
	return `${LOOKS[telling.standing].sign} ${LOOKS[telling.standing].word}`;
}

function historyOf(telling: Telling, show: ShowValue): Line[] {
	const { shown, earlier, timesEnded, story } = telling;
	const flapping =
		story.standing === 'resolved'
			? timesEnded > 1 && `It came and went ${times(timesEnded)}.`
			: timesEnded > 0 && `It ended and came back ${times(timesEnded)}.`;
	const repeats =
		shown.length > 1 && `Reported ${times(shown.length)}, first on ${timeOf(shown[0], show)}.`;
	const headline = headlineOf(newestOf(telling).alert);
	// The count has already said that it ended before.
	const isCounted = ([first]: Report[]) =>
		Boolean(flapping) && isResolved(first) && headlineOf(first.alert) === headline;
	return [
		...[flapping, repeats].flatMap((text) => (text ? [[plain(text)]] : [])),
		...earlier.filter((reports) => !isCounted(reports)).map((each) => earlierLine(each, show)),
	];
}

function contentOfTelling(telling: Telling, now: number, show: ShowValue): Content {
	const newest = newestOf(telling);
	const { alert, entry } = newest;
	const banner = bannerOfTelling(telling);
	const needsTime = !alert.occurredAt && (now - entry.receivedAt >= LATE_MS || telling.standing);
	const lines = [
		[plain(banner)],
		...(telling.standing ? [aside(`An older report (${pastWordOf(newest)}):`)] : []),
		...paragraphOf(alert, show).lines.slice(1),
		...(needsTime ? [[plain(`Received ${timeOf(newest, show)}`)]] : []),
		...historyOf(telling, show),
	];
	const { color } = LOOKS[kindOfTelling(telling)];
	return {
		subject: `${banner}: ${telling.standing ? 'an older report' : headlineOf(alert)}`,
		blocks: [{ kind: 'paragraph', lines, color }],
	};
}

function contentAsWritten({ held, telling }: Piece, now: number, show: ShowValue): Content {
	const [{ entry }] = held;
	if (entry.part) {
		// It has a channel's marks, and is written anew only where those would not do.
		const text = entry.part.written.text.replace(/[*`\\]/g, '');
		return { subject: 'The rest of a long message', blocks: [paragraph(...linesOf(text))] };
	}
	const sections = held.flatMap(({ rest }) =>
		rest.length > 0 ? contentOf([{ index: 0, found: rest }], show) : [],
	);
	if (telling) sections.unshift(contentOfTelling(telling, now, show));
	const blocks = sections.flatMap((section) => section.blocks);
	if (!telling && blocks.length > 0 && now - entry.receivedAt >= LATE_MS) {
		blocks.push(paragraph([plain(`Received ${timeOf(held[0], show)}`)]));
	}
	return { subject: sections[0].subject, blocks };
}

/** One entry that cannot be written must not stop the queue, so this never throws. */
export function contentOfPiece(piece: Piece, now: number, show: ShowValue): Content {
	try {
		return contentAsWritten(piece, now, show);
	} catch (error) {
		const subject = `⚠️ ${UNWRITABLE}`;
		const { alert, entry } = piece.held[piece.held.length - 1];
		const text = joined(
			'\n',
			subject,
			alert?.headline,
			messageOf(error),
			whereToFind(entry.execution),
		);
		return { subject, blocks: [paragraph(...linesOf(text))] };
	}
}
