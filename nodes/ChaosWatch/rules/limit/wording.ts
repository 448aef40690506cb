// How Limit's alerts are worded, in version 1 and after it.
import { duration, joined } from '../../../shared/alerts/wording';
import { amountsInWords, roundedAmounts } from '../../../shared/digits';
import { isRounded, type Figure } from '../../../shared/input/figure';
import { headerOf } from '../../../shared/message/read/records';
import type { Known } from '../memory';
import { capitalized } from '../rows/columnPath';
import type { Observation } from '../rows/observation';
import type { Row } from '../rows/reading';
import type { LimitRules, Unread } from '../rules';
import { valueInWords } from '../wording';
import { clearAt } from './levels';
import type { LimitNews } from './warning';

export interface LimitWords {
	/** Such as "Treasury: health factor cannot be read". */
	headlineOf(subject: string, what: string): string;
	ofRow(news: LimitNews, subject: string): { headline: string; lines: string[] };
	/** Of a row that can be read again. */
	ofStanding(row: Row, known?: Known): string;
	ofUnread(unread: Unread | undefined, known: Known | undefined, observed: Observation): Unread[];
}

function qualified(figure: Figure, amount: string): string {
	const bound = figure.high === figure.value ? 'under ' : 'over ';
	return (figure.isBound ? bound : isRounded(figure) ? 'about ' : '') + amount;
}

function doubtsAbout({ doubt, row }: LimitNews): string[] {
	const parts = row.parts?.flatMap(({ figure }) => figure?.value ?? []) ?? [];
	const listed = roundedAmounts(parts.slice(0, 10), row.figure?.unit).join(', ');
	return [
		...(doubt ? [`The source ${doubt}.`] : []),
		...(parts.length > 1 ? [`It is listed ${parts.length} times: ${listed}.`] : []),
	];
}

export function firstWords({ valueColumn, condition, levelsAt }: LimitRules): LimitWords {
	const headlineOf = (subject: string, what: string) =>
		joined(': ', subject, `${headerOf(valueColumn)} ${what}`);
	function figureAndLimit(figure: Figure, limit: number) {
		const [value, line] = amountsInWords([figure.value, limit], figure.unit);
		return [qualified(figure, value), `${condition} ${line}`];
	}
	return {
		headlineOf,
		ofRow(news, subject) {
			const { step, row, figure, level } = news;
			const limit = step === 'recovered' ? levelsAt(row.source.index)[0].limit : level.limit;
			const [value, line] = figure ? figureAndLimit(figure, limit) : [];
			const now = row.hasLeft
				? `is no longer listed, so it may be ${line}`
				: `is ${value}, ${line}`;
			const what = step === 'recovered' ? `is back at ${value}, no longer ${line}` : now;
			return { headline: headlineOf(subject, what), lines: doubtsAbout(news) };
		},
		ofStanding({ figure, source }, known) {
			if (!figure) return '';
			const [value, line] = figureAndLimit(figure, levelsAt(source.index)[0].limit);
			return joined('. ', value, known?.crossed && `The warning about being ${line} still stands.`);
		},
		ofUnread: (unread) => (unread ? [unread] : []),
	};
}

const sentenceAbout = (subject: string, words: string) =>
	subject ? `${subject}: ${words}` : capitalized(words);

export function wordsForPhone(rules: LimitRules, now: number): LimitWords {
	const column = valueInWords(rules);
	const headlineOf = (subject: string, what: string) =>
		sentenceAbout(subject, `${column.words} ${what}`);
	const unitOf = (...units: Array<string | undefined>) =>
		[...units, column.unit, rules.fixedLevels?.[0].unit].find((each) => each !== undefined);

	function ofRow(news: LimitNews, subject: string) {
		const { step, row, figure, level, earlier, warning, before, isPast } = news;
		const unit = unitOf(figure?.unit);
		const end = clearAt(level, rules.margin);
		const limits = [level.limit, earlier?.limit ?? level.limit, end];
		const [amount, was] = roundedAmounts([figure?.value ?? NaN, before ?? NaN], unit, limits);
		const [own, former, ending] = amountsInWords(limits, unit);
		const value = figure && qualified(figure, amount);
		const change = before !== undefined && before !== figure?.value && `(was ${was})`;
		const lasted = warning.since !== undefined && duration((now - warning.since) / 1000);
		const line = `${level.side} ${own}`;
		const first = rules.levelsAt(row.source.index).find(({ side }) => side === level.side) ?? level;
		const saying = (what: string, ...lines: Array<string | false | undefined>) => ({
			headline: headlineOf(subject, joined(' ', what, change)),
			lines: [...lines.flatMap((each) => each || []), ...doubtsAbout(news)],
		});
		if (!figure) {
			const headline = sentenceAbout(
				subject,
				joined(' ', `no ${column.words} to watch any more`, change),
			);
			return { headline, lines: ['The warning ends, but no recovery was seen.'] };
		}
		if (row.hasLeft) return saying(`is no longer listed, so it may be ${line}`);
		if (step === 'recovered') {
			const [limit] = amountsInWords([first.limit], unit);
			return saying(
				`is back at ${value}, no longer ${level.side} ${limit}`,
				lasted && `The warning lasted ${lasted}.`,
			);
		}
		const rest = isPast ? `still ${line}` : `not yet back at ${ending}`;
		if (step === 'eased')
			return saying(`has eased to ${value}, ${rest}`, `It is no longer ${level.side} ${former}.`);
		if (step === 'reminder') {
			const since = lasted && `The warning began ${lasted} ago.`;
			return saying(`${value}, ${rest}`, joined(' ', 'Reminder.', since));
		}
		const hasJumped = earlier !== undefined && earlier.side !== level.side;
		return saying(`${value}, ${step === 'worsened' || hasJumped ? 'now ' : ''}${line}`);
	}

	return {
		headlineOf,
		ofRow,
		ofStanding({ figure, isNone }) {
			if (!figure) return isNone ? 'nothing to watch' : '';
			const limits = rules.fixedLevels?.map(({ limit }) => limit);
			return qualified(figure, roundedAmounts([figure.value], unitOf(figure.unit), limits)[0]);
		},
		ofUnread(unread, known, { failure, shown }) {
			if (!unread) return [];
			const { last, crossed } = known ?? {};
			const [amount] = roundedAmounts([last ?? NaN], unitOf(), crossed && [crossed.limit]);
			const isAll = failure && Object.values(shown(unread.names ?? {})).every((name) => !name);
			if (unread.why !== 'missing' || last === undefined)
				return [isAll && unread.names ? { why: failure } : unread];
			const lastRead = `last read as ${amount}${crossed ? ', with a warning open' : ''}`;
			return [{ ...unread, why: isAll ? `It was ${lastRead}.` : `missing, ${lastRead}` }];
		},
	};
}
