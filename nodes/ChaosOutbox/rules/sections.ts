// A section is the least that a message can hold: one paragraph about a problem, or one answer.
import { headlineOf, KINDS, kindOf, type Kind } from '../../shared/message/read/alerts';
import type { WaitingItem } from './item';
import { isResolved, stillOpen, timesEnded, type WaitingAlert, type Problem } from './problem';

export interface Section {
	/** What leaves the queue once this is sent. */
	items: WaitingItem[];
	/** Lower goes first. */
	rank: number;
	/** None for an answer, rows or the later part of a long message. */
	problem?: Problem;
	/** Alerts that say the same. The last one is written out. */
	shown: WaitingAlert[];
	/** Set if a newer alert than `shown` exists. The banner is then this one. */
	standing?: Kind;
	/** What has ended or been replaced, by headline. Each gets a line. */
	earlier: WaitingAlert[][];
	timesEnded: number;
}

export const sectionOf = (
	items: WaitingItem[],
	rank: number,
	more?: Partial<Section>,
): Section => ({
	items,
	rank,
	shown: [],
	earlier: [],
	timesEnded: 0,
	...more,
});

/** After every alert. */
export const RANK_OF_OTHERS = KINDS.length;

const EARLIER_LINES = 10;

/** In the order of each group's last alert, so that the newest word comes last. */
function grouped(alerts: WaitingAlert[], nameOf: (each: WaitingAlert) => string): WaitingAlert[][] {
	if (alerts.length < 2) return alerts.map((each) => [each]);
	const groups = new Map<string, WaitingAlert[]>();
	for (const each of alerts) {
		const name = nameOf(each);
		const group = groups.get(name) ?? [];
		group.push(each);
		groups.delete(name);
		groups.set(name, group);
	}
	return [...groups.values()];
}

function wordingOf({ alert, stored }: WaitingAlert): string {
	const { headline, summary, severity, status, details, chain, url } = alert;
	return JSON.stringify([headline, summary, severity, status, details, chain, url, stored.title]);
}

const earlierLineOf = ({ alert }: WaitingAlert) => `${kindOf(alert)} ${headlineOf(alert)}`;

/** A problem that is still open counts for as bad as it has been. */
const rankOf = ({ outdated, fresh, standing }: Problem): number =>
	[...outdated, ...fresh].reduce(
		(worst, { alert }) =>
			standing === 'resolved' ? worst : Math.min(worst, KINDS.indexOf(kindOf(alert))),
		KINDS.indexOf(standing),
	);

export function sectionsOfProblem(problem: Problem): Section[] {
	const { fresh, outdated, standing } = problem;
	const isOver = standing === 'resolved';
	const current = isOver ? fresh.slice(-1) : stillOpen(problem);
	// Under a key that stays open, such as a wallet's, a late alert is still news of its own.
	const late = isOver ? [] : outdated.filter((each) => !isResolved(each));
	const past = [
		...(isOver ? outdated : outdated.filter(isResolved)),
		...fresh.slice(0, fresh.length - current.length),
	];
	const rank = rankOf(problem);
	const section = (shown: WaitingAlert[], { earlier = [], ...more }: Partial<Section> = {}) =>
		sectionOf([...earlier.flat(), ...shown], rank, { problem, shown, earlier, ...more });
	const lines = grouped(past, earlierLineOf);
	const newest = grouped(current, wordingOf).map((shown, index) =>
		index > 0
			? section(shown)
			: section(shown, { earlier: lines.splice(-EARLIER_LINES), timesEnded: timesEnded(problem) }),
	);
	const older = grouped(late, wordingOf).map((shown) => section(shown, { standing }));
	for (let start = 0; start < lines.length; start += EARLIER_LINES) {
		const earlier = lines.slice(start, start + EARLIER_LINES);
		older.push(section(earlier.pop() ?? [], { earlier, standing }));
	}
	return [...newest, ...older];
}

/** For the channel `items`, where nothing is merged. */
export const sectionsOfItems = (problem: Problem): Section[] =>
	[...problem.outdated, ...problem.fresh].map((alert, index) =>
		sectionOf([alert], 0, {
			problem,
			shown: [alert],
			standing: index < problem.outdated.length ? problem.standing : undefined,
		}),
	);
