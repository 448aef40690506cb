import { kindOf } from '../../shared/message/read/alerts';
import type { Rules } from './rules';
import { inStoryOrder, isResolved, type Report, type Story, type Told } from './story';

const KEEP = { stories: 10_000, ms: 30 * 24 * 60 * 60 * 1000 };

/** What one recipient last heard of each story. */
export class ToldStories {
	/** The one that was told longest ago comes first. */
	private readonly stories: Map<string, Told>;

	constructor(
		saved: Array<[string, Told]>,
		private readonly save: (storyKey: string, told?: Told) => void,
	) {
		this.stories = new Map(saved.toSorted(([, a], [, b]) => a.sentAt - b.sentAt));
	}

	get size(): number {
		return this.stories.size;
	}

	get(storyKey: string | undefined): Told | undefined {
		return storyKey === undefined ? undefined : this.stories.get(storyKey);
	}

	/** @param reports of the story, in its order, that have left the queue */
	record(
		{ key }: Story,
		reports: Report[],
		when: Pick<Told, 'sentAt' | 'isIncomplete'>,
		{ urgentSeverities }: Rules,
	): void {
		if (key === undefined) return;
		let told = this.stories.get(key);
		for (const report of reports) {
			if (told && inStoryOrder(report.position, told) < 0) continue;
			const wasUrgent =
				!isResolved(report) &&
				(told?.wasUrgent === true || urgentSeverities.includes(report.alert.severity));
			told = { ...report.position, kind: kindOf(report.alert), wasUrgent, ...when };
		}
		if (!told) return;
		told = { ...told, ...when };
		this.stories.delete(key);
		this.stories.set(key, told);
		this.save(key, told);
	}

	forgetOld(now: number): void {
		for (const [key, { sentAt }] of this.stories) {
			if (this.stories.size <= KEEP.stories && now - sentAt < KEEP.ms) return;
			this.stories.delete(key);
			this.save(key);
		}
	}

	saveAll(): void {
		for (const [key, told] of this.stories) this.save(key, told);
	}
}
