// What a piece says. A lone alert that did not wait reads exactly as Chaos Message writes it.
import { counted, joined } from '../../shared/alerts/wording';
import {
	linesOf,
	paragraph,
	plain,
	type Block,
	type Content,
	type Line,
} from '../../shared/message/content';
import { writeMessage } from '../../shared/message/message';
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
import type { Held } from './entry';
import type { Piece, Telling } from './pieces';
import { isResolved, type Report } from './story';

/** Messages show times to the minute. */
export const LATE_MS = 60_000;

export const aside = (text: string): Line => [{ ...plain(text), italic: true }];

const timeOf = ({ alert, entry }: Held, show: ShowValue) =>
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

function bannerOfTelling(telling: Telling): string {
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

export function contentOfPiece({ held, telling }: Piece, now: number, show: ShowValue): Content {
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

/** Each is tried when the chat has refused the one before. */
export const FORMS = ['whole', 'bare', 'headline', 'notice'] as const;
export type Form = (typeof FORMS)[number];

const FULL_WIDTH = 0xfee0;
const BRIEF_HEADLINE_LENGTH = 200;

/** Look-alikes stand in for all that a chat could take for markup, a link or a mention. */
export const bare = (text: string): string =>
	text
		.replace(/[*_`[\]<>&~|\\@#]|(?<![\p{L}\d])\//gu, (char) =>
			String.fromCharCode(char.charCodeAt(0) + FULL_WIDTH),
		)
		.replace(/\.(?=\p{L})/gu, '\u2024');

const bareBlock = (...texts: string[]): Block => paragraph(...texts.map(bare).flatMap(linesOf));

export function inPlainerForm(
	content: Content,
	{ held, telling }: Piece,
	form: Exclude<Form, 'whole'>,
	show: ShowValue,
): Content {
	const banner = telling ? bannerOfTelling(telling) : '⚠️ A message';
	if (form === 'bare') {
		const parts = writeMessage(content, { channel: 'plain', maxParts: 1 });
		return { subject: bare(content.subject), blocks: parts.map(({ text }) => bareBlock(text)) };
	}
	const names = telling
		? [telling.shown, ...telling.earlier].map(([{ alert }]) => headlineOf(alert))
		: [content.subject];
	const brief = [...new Set(names)].map((name) =>
		[...name].slice(0, BRIEF_HEADLINE_LENGTH).join(''),
	);
	const lines = [
		joined(' · ', banner, telling?.standing && 'An older report'),
		...(form === 'headline' ? brief : []),
		timeOf(held[held.length - 1], show),
		'The chat refused the full text. It is in n8n, under Executions.',
	];
	return { subject: banner, blocks: [bareBlock(...lines)] };
}
