// Limit's output, in the shape that the triggers call Normalized.
import { createHash } from 'node:crypto';

import type { Normalized } from '../../../shared/alerts/normalize';
import { WATCH } from '../../../shared/alerts/senders/watch';
import { duration, joined } from '../../../shared/alerts/wording';
import { amountsInWords } from '../../../shared/digits';
import { firstText, only, type JsonRecord } from '../../../shared/json';
import { webAddress } from '../../../shared/message/content';
import { hideSureSecrets } from '../../../shared/secrets/hideSecrets';
import type { Known } from '../memory';
import { roleOf } from '../rows/columns';
import type { Observation } from '../rows/observation';
import type { Row } from '../rows/reading';
import { shownColumnsOf } from '../rows/shownColumns';
import type { LimitRules, News, Run } from '../rules';
import { nameOf } from '../wording';
import { levelOf, type LimitNews } from './warning';
import { firstWords, wordsForPhone, type LimitWords } from './wording';

const WHOLE_ADDRESS = /\b(0x[\da-f]{4})[\da-f]{32}([\da-f]{4})\b/gi;

const hashOf = (...parts: unknown[]) =>
	createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 20);

type Said = Pick<Normalized, 'headline' | 'event' | 'severity' | 'status'> &
	Partial<Pick<Normalized, 'summary' | 'details' | 'chain' | 'url'>>;

export class Alerts {
	readonly words: LimitWords;

	constructor(
		private readonly rules: LimitRules,
		private readonly run: Run,
		private readonly basis: string,
		private readonly observed: Observation,
	) {
		this.words = (rules.writesForPhone ? wordsForPhone : firstWords)(rules, run.now);
	}

	/** A resolution goes to all who had the warning, so there is a copy for each of their ways. */
	ofRow(news: LimitNews): News[] {
		const { step, row, figure, level, warning, earlier } = news;
		const { index, json: source } = row.source;
		const { subject, details, chain } = this.nameOf(row.names, row.hasLeft ? undefined : index);
		const shown = shownColumnsOf(row, this.rules);
		const link = shown.find(({ value }) => webAddress(value));
		const { headline, lines } = this.words.ofRow(news, subject);
		const had = warning.severities ?? [level.severity];
		const severities = step === 'recovered' && this.rules.writesForPhone ? had : [level.severity];
		return severities.slice(0, this.run.isRouted ? undefined : 1).map((severity) => {
			const said: Said = {
				event: `limit.${step}`,
				headline,
				summary: joined('\n', ...lines, ...this.observed.notices) || null,
				severity,
				status: step === 'recovered' ? 'resolved' : 'triggered',
				details: [...shown.filter((each) => each !== link), ...details],
				url: link?.value,
				chain,
			};
			const json = this.alert(warning.key, said, {
				valueColumn: this.rules.valueColumn,
				// JSON has no infinity.
				value: figure && Number.isFinite(figure.value) ? figure.value : null,
				condition: level.side,
				limit: level.limit,
				before: news.before ?? null,
				since: warning.since === undefined ? null : new Date(warning.since).toISOString(),
				wasOpen: step === 'recovered' || earlier !== undefined,
				row: hideSureSecrets(source),
			});
			return { json, index };
		});
	}

	/** Not a resolution: nothing is known of the value. */
	ofUnwatched({ names, crossed }: Known): News[] {
		if (!crossed) return [];
		const { subject, details, chain } = this.nameOf(names);
		const { side, limit } = levelOf(crossed, this.rules);
		const json = this.alert(crossed.key, {
			event: 'limit.unwatched',
			headline: `No longer watching ${subject}`,
			summary: `Its wallet was taken off the list. The last warning was about being ${side} ${amountsInWords([limit])}.`,
			severity: 'info',
			status: 'updated',
			details,
			chain,
		});
		return [{ json }];
	}

	/** @param since for a reminder */
	ofUnreadable(lines: string[], since?: number): News {
		const { severity } = this.rules;
		const lasted = since !== undefined && duration((this.run.now - since) / 1000);
		const json = this.alert(null, {
			event: lasted ? 'limit.reminder' : 'limit.unreadable',
			headline: this.aboutWatch(
				lasted ? `still cannot be read, after ${lasted}` : 'cannot be read',
			),
			summary: ['Until it can, silence does not mean that all is well.', ...lines].join('\n'),
			severity: severity === 'info' ? 'warning' : severity,
			status: 'triggered',
		});
		return { json };
	}

	/** Not a resolution, which would look like good news of the value itself. */
	ofReadable(lines: string[]): News {
		const json = this.alert(null, {
			event: 'limit.readable',
			headline: this.aboutWatch('can be read again'),
			summary: lines.join('\n') || null,
			severity: 'info',
			status: 'updated',
		});
		return { json };
	}

	/** A line on a row that can be read again. */
	standingOf(row: Row | undefined, known: Known | undefined): string {
		if (!row || row.hasLeft) return '';
		return joined(': ', nameOf(this.observed.shown(row.names)), this.words.ofStanding(row, known));
	}

	/** @param rowKey null for the watch itself */
	keyOf(rowKey: string | null): string {
		return `${WATCH}:${this.problemOf(rowKey)}`;
	}

	private problemOf(rowKey: string | null): string {
		return hashOf(this.run.watchId, this.basis, rowKey);
	}

	private aboutWatch(what: string): string {
		return this.words.headlineOf(this.rules.labelAt?.() ?? '', what);
	}

	private nameOf(allNames: JsonRecord, index?: number) {
		const names = this.observed.shown(allNames);
		const isChain = (header: string) => roleOf(header) === 'chain';
		const name = nameOf(only(names, (header) => !isChain(header)));
		return {
			subject: joined(' · ', this.rules.labelAt?.(index), name.replace(WHOLE_ADDRESS, '$1…$2')),
			details: (name.match(WHOLE_ADDRESS) ?? []).map((value) => ({ label: 'Address', value })),
			chain: firstText(...Object.values(only(names, isChain))),
		};
	}

	private alert(
		rowKey: string | null,
		{ headline, details = [], summary = null, chain = null, url = null, ...said }: Said,
		facts: JsonRecord = {},
	): Normalized {
		const { now } = this.run;
		const id = hashOf(this.problemOf(rowKey), said.event, now);
		return {
			headline,
			...said,
			sender: WATCH,
			id,
			key: this.keyOf(rowKey),
			title: headline,
			summary,
			details,
			chain,
			subscriptionId: null,
			occurredAt: new Date(now).toISOString(),
			url,
			isTest: false,
			payload: { id, event: said.event, ...facts },
		};
	}
}
