// A retry with a new timestamp and no ID looks just like the same thing happening again.
// Only the order tells them apart: before a thing can happen again, something else has to.
import { createHash } from 'node:crypto';

import type { Json } from '../../shared/json';
import { RecentMap } from '../../shared/recentMap';

/** Fyren's last attempt comes 15 s after its first, plus the time that the failures took. */
const RETRY_WINDOW_MS = 40_000;

/** Fyren sets no timeout, so a retry can also be far later than that. */
const DOUBT_WINDOW_MS = 60 * 60 * 1000;

export interface Sighting {
	readonly digest: string;
	readonly time: number;
	/** The same came before, so this one may be a late retry, and the next the real one. */
	readonly isDoubtful: boolean;
	/** Set once n8n has stored its execution. */
	isAccepted: boolean;
}

export class RestampedRetries {
	private readonly latest = new RecentMap<Sighting>(5000);

	private readonly lastSeen = new RecentMap<number>(5000);

	/** Notes an event about the subject. Gives undefined for a retry of an accepted one. */
	note(subject: string, content: Json, time: number): Sighting | undefined {
		const digest = createHash('sha256')
			.update(subject)
			.update(JSON.stringify(content))
			.digest('base64');
		const since = (earlier = -Infinity) => Math.abs(time - earlier);
		const latest = this.latest.get(subject);
		const isRepeat = latest?.digest === digest && since(latest.time) <= RETRY_WINDOW_MS;
		if (isRepeat && latest.isAccepted && !latest.isDoubtful) return undefined;
		const isDoubtful = isRepeat
			? latest.isDoubtful
			: since(this.lastSeen.get(digest)) <= DOUBT_WINDOW_MS;
		const sighting = { digest, time, isDoubtful, isAccepted: false };
		this.latest.set(subject, sighting);
		this.lastSeen.set(digest, time);
		return sighting;
	}
}
