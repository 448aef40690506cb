// All that the operation Changes outputs: the changes, and notes on the watch itself.
import { Failure } from '../../shared/failure';
import type { NoteItem } from '../../shared/message/read/changes';
import { headerOf } from '../../shared/message/read/records';
import { changesIn } from './changes';
import { gapsAfter } from './gaps';
import type { Memory } from './memory';
import type { ChangesRules, Report, Run } from './rules';
import { whyUnreadable, type Observation } from './observation';
import { rowsInWords, unreadInWords } from './wording';

/** One bad answer is common, and a short outage loses no change. */
const PATIENCE = { runs: 2, ms: 10 * 60_000 };

function refuseTextColumn({ rows, shown }: Observation, column: string): void {
	const [first] = rows.values();
	if (!first || [...rows.values()].some(({ figure }) => figure)) return;
	throw new Failure(`The column "${column}" has no numbers`, {
		advice: `${unreadInWords([{ names: first.names, why: whyUnreadable(first) }], shown)}. Write a column of numbers in 'Value Column'.`,
	});
}

export function reportChanges(
	observed: Observation,
	rules: ChangesRules,
	memory: Memory,
	run: Run & { checkedAt: number },
): Report {
	const isFirst = memory.columns === undefined;
	if (isFirst) refuseTextColumn(observed, rules.valueColumn);
	const awaited = new Set(memory.awaited);
	const changes = changesIn(observed, rules, {
		...run,
		isStarting: (key, walletId = '') =>
			isFirst || observed.afresh.has(key) || awaited.has(walletId),
	});
	const { gaps, lines, linesToTell, ended } = gapsAfter(
		memory.gaps,
		changes,
		observed,
		PATIENCE,
		run.now,
	);

	const column = headerOf(rules.valueColumn);
	const inNotice = (each: string[]) =>
		[`${column} could not be read, so a change may be missing:`, ...each].join('\n');
	const notices = [...observed.notices, ...(lines.length > 0 ? [inNotice(lines)] : [])];
	const notes: NoteItem[] = [];
	if (changes.started > 0) {
		const rows = rowsInWords(changes.started);
		const message =
			observed.afresh.size > 0
				? `The naming columns changed, so ${column} has a new baseline in ${rows}. A change since the last run is not reported for them.`
				: `Now watching ${column} in ${rows}. This is the baseline, and you will hear of changes from it.`;
		notes.push({ watchNote: 'baseline', message, notices });
	}
	// Any other item carries the same words already.
	if (linesToTell.length > 0 && notes.length + changes.news.length === 0) {
		notes.push({
			watchNote: 'unreadable',
			message: inNotice(linesToTell),
			notices: observed.notices,
		});
	}
	if (ended.length > 0 && notes.length + changes.news.length === 0) {
		notes.push({
			watchNote: 'readable',
			message: `${column} can be read again, with no change to report.`,
			notices,
		});
	}
	for (const { json } of changes.news) json.notices = notices;
	return {
		news: [...notes.map((json) => ({ json })), ...changes.news],
		remarks: [
			...notes.filter(({ watchNote }) => watchNote === 'baseline').map(({ message }) => message),
			...(lines.length > 0 ? [inNotice(lines)] : []),
		],
		kept: {
			rows: changes.rows,
			gaps,
			awaited: (isFirst ? [...observed.walletsNotRead.keys()] : memory.awaited).filter(
				(id) => observed.walletsNotRead.has(id) || (observed.failure && !observed.wallets.has(id)),
			),
		},
	};
}
