// How things stand after a run, for the Outbox's check-in and for its alert that a Watch is blind.
import { joined } from '../../shared/alerts/wording';
import { amountsInWords, roundedAmounts } from '../../shared/digits';
import { firstText, type Json } from '../../shared/json';
import { hideSureSecrets } from '../../shared/secrets/hideSecrets';
import type { Check } from '../../shared/store/sourceRecords';
import { clipped } from '../../shared/text';
import { gapLines } from './gaps';
import type { Known } from './memory';
import { capitalized } from './rows/columnPath';
import type { Observation } from './rows/observation';
import type { Report, Rules } from './rules';
import { firstOf, nameOf, valueInWords } from './wording';

export type Seen = Pick<Check, 'cause' | 'standing' | 'ownAlertKey'>;

/** More values than this are a table, and no line in a check-in. */
const MOST_OTHERS = 5;

const LONGEST_LINE = 200;

/** A label that is an expression may fail for a row that has no news. */
function labelOf({ labelAt }: Rules, index?: number): string | undefined {
	try {
		return labelAt?.(index);
	} catch {
		return undefined;
	}
}

export function seenIn(observed: Observation, rules: Rules, report: Report): Seen {
	const { kept, read, unread, keyOfUnreadable } = report;
	const column = valueInWords(rules);
	const limits = rules.operation === 'limit' ? rules.fixedLevels : undefined;

	const { valueColumn } = rules;
	const textOf = (written: Json = null) =>
		firstText(hideSureSecrets({ [valueColumn]: written })[valueColumn]);

	function lineOf([key, { names, last, crossed }]: [string, Known]): string {
		const row = unread.has(key) ? undefined : observed.rows.get(key);
		const unit = row?.figure?.unit ?? column.unit ?? limits?.[0].unit;
		const value = row ? row.figure?.value : last;
		const near = [...(limits ?? []), ...(crossed ? [crossed] : [])].map(({ limit }) => limit);
		const amount =
			value === undefined
				? (!row?.isNone && textOf(row?.written)) || 'none'
				: roundedAmounts([value], unit, near)[0];
		const warning =
			crossed &&
			joined(' ', '(the warning is for', crossed.side, `${amountsInWords([crossed.limit], unit)})`);
		const words = joined(' ', column.words, !row && 'last read as', amount, warning);
		const subject = joined(' · ', labelOf(rules, row?.source.index), nameOf(observed.shown(names)));
		return clipped(subject ? `${subject}: ${words}` : capitalized(words), LONGEST_LINE);
	}

	const [open, others]: Array<Array<[string, Known]>> = [[], []];
	for (const entry of kept.rows) {
		if (entry[1].crossed) open.push(entry);
		else if (others.length <= MOST_OTHERS && !unread.has(entry[0])) others.push(entry);
	}
	const lines = gapLines([...unread.values()], observed);
	const isBlind = unread.size > 0 && [...read.keys()].every((key) => unread.has(key));
	return {
		cause: isBlind ? (observed.failure ? lines[0] : lines.join('\n')) : undefined,
		ownAlertKey: keyOfUnreadable,
		standing: {
			open: firstOf(open, lineOf),
			others: others.length > MOST_OTHERS ? [] : others.map(lineOf),
			unread: isBlind ? [] : lines,
		},
	};
}
