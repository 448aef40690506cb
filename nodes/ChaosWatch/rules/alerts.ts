// Limit's output, in the shape that the triggers call Normalized.
import { createHash } from 'node:crypto';

import type { Normalized } from '../../shared/alerts/normalize';
import { WATCH } from '../../shared/alerts/senders/watch';
import { joined } from '../../shared/alerts/wording';
import { firstText, only, type JsonRecord } from '../../shared/json';
import { headerOf } from '../../shared/message/read/records';
import { hideSureSecrets } from '../../shared/secrets/hideSecrets';
import { roleOf } from './columns';
import type { Crossing } from './limit';
import type { LimitRules, News, Run } from './rules';
import { figureAndLimit, nameOf, type Shown } from './wording';

const WHOLE_ADDRESS = /\b(0x[\da-f]{4})[\da-f]{32}([\da-f]{4})\b/gi;

const hashOf = (...parts: unknown[]) =>
	createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 20);

type Said = Pick<Normalized, 'headline' | 'event' | 'severity' | 'status'> &
	Partial<Pick<Normalized, 'summary' | 'details' | 'chain'>>;

export class Alerts {
	private readonly column: string;

	constructor(
		private readonly rules: LimitRules,
		private readonly run: Run,
		private readonly basis: string,
	) {
		this.column = headerOf(rules.valueColumn);
	}

	ofCrossing(
		{ key, row, figure, limit, resolves }: Crossing,
		shown: Shown,
		notices: string[],
	): News {
		const { condition, severity, valueColumn } = this.rules;
		const isBack = resolves !== undefined;
		const names = shown(row.names);
		const isChain = (header: string) => roleOf(header) === 'chain';
		const chain = firstText(...Object.values(only(names, isChain)));
		const name = nameOf(only(names, (header) => !isChain(header)));
		const [value, line] = figureAndLimit(figure, limit);
		const what = isBack
			? `is back at ${value}, no longer ${condition} ${line}`
			: `is ${value}, ${condition} ${line}`;
		const addresses = name.match(WHOLE_ADDRESS) ?? [];
		const json = this.alert(
			resolves ?? key,
			{
				event: isBack ? 'limit.recovered' : 'limit.crossed',
				headline: joined(': ', name.replace(WHOLE_ADDRESS, '$1…$2'), `${this.column} ${what}`),
				summary: notices.join('\n') || null,
				severity,
				status: isBack ? 'resolved' : 'triggered',
				details: addresses.map((address) => ({ label: 'Address', value: address })),
				chain,
			},
			{
				valueColumn,
				// JSON has no infinity.
				value: Number.isFinite(figure.value) ? figure.value : null,
				condition,
				limit,
				row: hideSureSecrets(row.source.json),
			},
		);
		return { json, index: row.source.index };
	}

	ofUnreadable(lines: string[]): News {
		const { severity } = this.rules;
		const json = this.alert(null, {
			event: 'limit.unreadable',
			headline: `${this.column} cannot be read`,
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
			headline: `${this.column} can be read again`,
			summary: lines.join('\n') || null,
			severity: 'info',
			status: 'updated',
		});
		return { json };
	}

	private alert(
		rowKey: string | null,
		{ headline, details = [], summary = null, chain = null, ...said }: Said,
		facts: JsonRecord = {},
	): Normalized {
		const { watchId, now } = this.run;
		const problem = hashOf(watchId, this.basis, rowKey);
		const id = hashOf(problem, said.event, now);
		return {
			headline,
			...said,
			sender: WATCH,
			id,
			key: `${WATCH}:${problem}`,
			title: headline,
			summary,
			details,
			chain,
			subscriptionId: null,
			occurredAt: new Date(now).toISOString(),
			url: null,
			isTest: false,
			payload: { id, ...facts },
		};
	}
}
