// Each replica of Alertmanager may send the same news, and one may lag behind another. Its "firing"
// then comes after the other's "resolved", and looks just like an alert that is back.
import { setTimeout as sleep } from 'node:timers/promises';

import { RecentMap } from '../../shared/recentMap';

/** How far a replica may lag. */
const WINDOW_MS = 10 * 60 * 1000;
const MOST_KEPT_PER_ALERT = 20;

/** A copy that has waited this long goes ahead, and the stored history sorts it out. */
const MAX_WAIT_MS = 3000;

/** What one delivery says of one alert. */
export interface Notification {
	/** The same for all that is said of one alert, from its start. */
	alert: string;
	replica: string;
	news: 'firing' | 'resolved' | 'reminder';
	/** The sender says that it sent this for a change, so the same again is no reminder. */
	isForChange: boolean;
	time: number;
	/** Settles when its request has ended. */
	isAccepted: Promise<boolean>;
}

interface Original extends Pick<Notification, 'news' | 'time' | 'isAccepted'> {
	/** The replicas that have said it. */
	replicas: Set<string>;
}

/** The last minutes' news of each alert, in order. A replica that catches up repeats it in that order. */
export class ReplicaMemory {
	private readonly originals = new RecentMap<Original[]>(10_000);

	/** Notes the notification, and says whether an accepted one has said the same. */
	async isCopy(notification: Notification): Promise<boolean> {
		for (;;) {
			const original = this.originalOf(notification);
			if (!original) return false;
			// Acknowledging now would lose the alert if the original then failed.
			const timeout = sleep(MAX_WAIT_MS, undefined, { ref: false });
			const isAccepted = await Promise.race([original.isAccepted, timeout]);
			if (isAccepted !== false) return isAccepted === true;
			this.remove(notification.alert, original);
		}
	}

	/** Without one, the notification becomes an original itself. */
	private originalOf(notification: Notification): Original | undefined {
		const { alert, replica, news, isForChange, time, isAccepted } = notification;
		const recent = (this.originals.get(alert) ?? []).filter((each) => time - each.time < WINDOW_MS);
		const ahead = recent.slice(recent.findLastIndex(({ replicas }) => replicas.has(replica)) + 1);
		const candidates = isForChange ? [...ahead, ...recent.slice(-1)] : ahead;
		const original = candidates.find((each) => each.news === news);
		if (original) {
			original.replicas.add(replica);
			return original;
		}
		const own = { news, time, isAccepted, replicas: new Set([replica]) };
		this.originals.set(alert, [...recent, own].slice(-MOST_KEPT_PER_ALERT));
		return undefined;
	}

	private remove(alert: string, failed: Original): void {
		const originals = this.originals.get(alert) ?? [];
		this.originals.set(
			alert,
			originals.filter((each) => each !== failed),
		);
	}
}
