// What a delivery tells its execution about an alert's problem. It travels beside the item's JSON.
import { createHash } from 'node:crypto';
import type { INodeExecutionData } from 'n8n-workflow';

import type { Severity } from '../../shared/alerts/severity';
import { fieldOf } from '../../shared/host/internals/itemFields';
import { RecentMap } from '../../shared/recentMap';
import type { VerifiedAlert } from '../verifiedAlert';

export type ProblemNote = {
	/** A hash of its key. Null for an alert that has none. */
	problem: string | null;
	isKeyKnown: boolean;
	/** When it came. No two alerts of one process have the same. */
	time: number;
	severity: Severity;
	/** Only for a resolution. */
	end?: {
		isPlanned: boolean;
		/** As the process saw them. The executions that store them may yet be overtaken by this one. */
		severities: Severity[];
	};
};

export const problemNoteOf = (item: INodeExecutionData): ProblemNote | undefined =>
	fieldOf(item, 'problemNote') as ProblemNote | undefined;

export class ProblemNotes {
	private readonly open = new RecentMap<Severity[]>(10_000);

	private latest = 0;

	/** Undefined for an alert that is never resolved, or whose resolution always has its severity. */
	note({ sender, facts, normalized, partOfGroup }: VerifiedAlert): ProblemNote | undefined {
		const { key, severity, status, isTest } = normalized;
		if (sender.neverResolves || partOfGroup || isTest) return undefined;
		const problem = key && createHash('sha256').update(key).digest('base64url').slice(0, 22);
		const severities = problem ? (this.open.get(problem) ?? []) : [];
		const isEnd = status === 'resolved';
		if (problem) this.open.set(problem, isEnd ? [] : [...new Set([...severities, severity])]);
		this.latest = Math.max(Date.now(), this.latest + 1 / 1024);
		return {
			problem,
			isKeyKnown: key !== null && !facts.isKeyGuessed,
			time: this.latest,
			severity,
			...(isEnd && { end: { isPlanned: facts.isPlanned === true, severities } }),
		};
	}
}
