// All that the operation Changes outputs: the changes, and notes on the watch itself.
import { joined } from '../../../shared/alerts/wording';
import { Failure } from '../../../shared/failure';
import type { NoteItem } from '../../../shared/message/read/changes';
import { headerOf } from '../../../shared/message/read/records';
import { gapLines, gapsAfter, NO_PATIENCE } from '../gaps';
import type { Memory } from '../memory';
import { capitalized } from '../rows/columnPath';
import type { Observation } from '../rows/observation';
import type { ChangesRules, Report, TimedRun } from '../rules';
import {
	firstOf,
	rowsInWords,
	unreadInWords,
	valueInWords,
	walletNameOf,
	whyUnreadable,
} from '../wording';
import { changesIn, textOf } from './differences';
import { itemOfChange } from './items';

/** One bad answer is common, and a short outage loses no change. */
const PATIENCE = { runs: 2, ms: 10 * 60_000 };

function refuseTextColumn({ rows, shown }: Observation, column: string): void {
	const [first] = rows.values();
	if (!first || [...rows.values()].some(({ figure }) => figure)) return;
	throw new Failure(`The column "${column}" has no numbers`, {
		advice: `${unreadInWords([{ names: first.names, why: whyUnreadable(first) }], shown)}. Write a column of numbers in 'Value Column'.`,
	});
}

/** Undefined while the column has held nothing. */
function holdsText({ rows }: Observation): boolean | undefined {
	const filled = [...rows.values()].filter((row) => !row.isNone && (row.figure ?? textOf(row)));
	if (filled.length === 0) return undefined;
	return filled.filter(({ figure }) => !figure).length * 2 > filled.length;
}

function baselineInWords(
	started: number,
	observed: Observation,
	rules: ChangesRules,
	column: string,
) {
	const rows = rowsInWords(started);
	if (observed.afresh.size > 0)
		return `${rules.writesForPhone ? 'The rows have other names now' : 'The naming columns changed'}, so ${column} has a new baseline in ${rows}. A change since the last run is not reported for them.`;
	const what = rules.addsUp ? column : `${column} in ${rows}`;
	return `Now watching ${what}. This is the baseline, and you will hear of changes from it.`;
}

function unwatchedInWords({ unwatched }: Observation): string {
	const wallets = new Set(unwatched.map(({ names }) => walletNameOf(names)));
	return `No longer watching ${firstOf([...wallets], String).join(', ')}. It was taken off the list of wallets.`;
}

export function reportChanges(
	observed: Observation,
	rules: ChangesRules,
	memory: Memory,
	run: TimedRun,
): Report {
	const { now } = run;
	const isFirst = memory.columns === undefined;
	if (isFirst && !rules.followsText) refuseTextColumn(observed, rules.valueColumn);
	const isText = rules.followsText ? (memory.isText ?? holdsText(observed)) : undefined;
	const awaited = new Set(memory.awaited);
	const isAwaited = (walletId = '') =>
		isFirst || awaited.has(walletId) || observed.isAdded(walletId);
	const found = changesIn(observed, rules, {
		now,
		isText: isText === true,
		isStarting: (key, walletId) => observed.afresh.has(key) || isAwaited(walletId),
	});
	const timing = { now, patience: run.cannotWait ? NO_PATIENCE : PATIENCE };
	const { gaps, unread, toTell, ended } = gapsAfter(memory.gaps, found, observed, timing);

	const column = rules.writesForPhone
		? joined(' of ', capitalized(valueInWords(rules).words), rules.labelAt?.())
		: headerOf(rules.valueColumn);
	const unreadNotices = (ids: Iterable<string>) => {
		const each = [...ids].flatMap((id) => unread.get(id) ?? []);
		const opening = `${column} could not be read, so a change may be missing:`;
		return each.length > 0 ? [[opening, ...gapLines(each, observed)].join('\n')] : [];
	};
	const ofUnread = unreadNotices(unread.keys());
	const notices = [...observed.notices, ...ofUnread];
	const notes: NoteItem[] = [];
	if (found.started > 0) {
		const message = baselineInWords(found.started, observed, rules, column);
		notes.push({ watchNote: 'baseline', message, notices });
	}
	if (observed.unwatched.length > 0) {
		notes.push({ watchNote: 'unwatched', message: unwatchedInWords(observed), notices });
	}
	// Any other item carries the same words already.
	const isAlone = notes.length + found.changes.length === 0;
	if (isAlone && toTell.length > 0) {
		const [message] = unreadNotices(toTell);
		const { severity } = rules;
		notes.push({
			watchNote: 'unreadable',
			message,
			notices: observed.notices,
			...(severity && { severity }),
		});
	} else if (isAlone && ended.length > 0) {
		const message = `${column} can be read again, with no change to report.`;
		notes.push({ watchNote: 'readable', message, notices });
	}
	return {
		news: [
			...notes.map((json) => ({ json })),
			...found.changes.map((each) => itemOfChange(each, rules, observed, { ...run, notices })),
		],
		remarks: [
			...notes.filter(({ watchNote }) => watchNote === 'baseline').map(({ message }) => message),
			...ofUnread,
		],
		read: found.read,
		unread,
		kept: {
			rows: found.rows,
			gaps,
			isText,
			awaited: [...new Set([...awaited, ...observed.walletsNotRead.keys()])].filter(
				(id) =>
					isAwaited(id) &&
					(observed.walletsNotRead.has(id) || (observed.failure && !observed.wallets.has(id))),
			),
		},
	};
}
