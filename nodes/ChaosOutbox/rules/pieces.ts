// A piece is the least that a message can hold: one paragraph about alerts, or one report.
import { headlineOf, KINDS, kindOf, type Kind } from '../../shared/message/read/alerts';
import type { Held } from './entry';
import { isResolved, stillOpen, timesEnded, type Report, type Story } from './story';

export interface Telling {
	story: Story;
	/** Reports that say the same. The last one is written out. */
	shown: Report[];
	/** Set if a newer word than `shown` exists. The banner is then this one. */
	standing?: Kind;
	/** What has ended or been replaced, by headline. Each gets a line. */
	earlier: Report[][];
	timesEnded: number;
}

export interface Piece {
	held: Held[];
	/** Lower goes first. */
	rank: number;
	telling?: Telling;
}

/** After every alert. */
export const RANK_OF_REPORTS = KINDS.length;

const EARLIER_LINES = 10;

/** In the order of each group's last report, so that the newest word comes last. */
function grouped(reports: Report[], nameOf: (report: Report) => string): Report[][] {
	if (reports.length < 2) return reports.map((report) => [report]);
	const groups = new Map<string, Report[]>();
	for (const report of reports) {
		const name = nameOf(report);
		const group = groups.get(name) ?? [];
		group.push(report);
		groups.delete(name);
		groups.set(name, group);
	}
	return [...groups.values()];
}

function wordingOf({ alert, entry }: Report): string {
	const { headline, summary, severity, status, details, chain, url } = alert;
	return JSON.stringify([headline, summary, severity, status, details, chain, url, entry.title]);
}

const earlierLineOf = ({ alert }: Report) => `${kindOf(alert)} ${headlineOf(alert)}`;

function tellingsOf(story: Story): Telling[] {
	const { fresh, outdated, standing } = story;
	const isOver = standing === 'resolved';
	const current = isOver ? fresh.slice(-1) : stillOpen(story);
	// Under a key that stays open, such as a wallet's, a late report is still news of its own.
	const late = isOver ? [] : outdated.filter((report) => !isResolved(report));
	const past = [
		...(isOver ? outdated : outdated.filter(isResolved)),
		...fresh.slice(0, fresh.length - current.length),
	];
	const lines = grouped(past, earlierLineOf);
	const plainly = { story, earlier: [], timesEnded: 0 };
	const newest = grouped(current, wordingOf).map((shown): Telling => ({ ...plainly, shown }));
	if (newest.length > 0) {
		newest[0].earlier = lines.splice(-EARLIER_LINES);
		newest[0].timesEnded = timesEnded(story);
	}
	const older = grouped(late, wordingOf).map((shown): Telling => ({ ...plainly, shown, standing }));
	for (let start = 0; start < lines.length; start += EARLIER_LINES) {
		const earlier = lines.slice(start, start + EARLIER_LINES);
		older.push({ ...plainly, shown: earlier.pop() ?? [], earlier, standing });
	}
	return [...newest, ...older];
}

export function piecesOfStory(story: Story): Piece[] {
	// A story that is still open counts for as bad as it has been.
	const rank = [...story.outdated, ...story.fresh].reduce(
		(worst, { alert }) =>
			story.standing === 'resolved' ? worst : Math.min(worst, KINDS.indexOf(kindOf(alert))),
		KINDS.indexOf(story.standing),
	);
	return tellingsOf(story).map((telling) => ({
		held: [...telling.earlier.flat(), ...telling.shown],
		rank,
		telling,
	}));
}

/** For the channel `items`, where nothing is merged. */
export const piecesOfItems = (story: Story): Piece[] =>
	[...story.outdated, ...story.fresh].map((report, index) => ({
		held: [report],
		rank: 0,
		telling: {
			story,
			shown: [report],
			standing: index < story.outdated.length ? story.standing : undefined,
			earlier: [],
			timesEnded: 0,
		},
	}));
