import type { Severity } from '../../shared/alerts/severity';
import type { ChannelName } from '../../shared/message/message';
import type { QuietHours } from './quietHours';

export type OutboxChannel = ChannelName | 'items';

/** What the user chose on the node. */
export interface Rules {
	channel: OutboxChannel;
	/** 'To', unless it is an expression. */
	fixedTo: string | null;
	cooldownMs: number;
	quietHours?: QuietHours;
	urgentSeverities: readonly Severity[];
	giveUpMs: number;
	/** Of one message, where the user set it. */
	maxLength?: number;
	/** Whether tables are narrowed, as the newest Chaos Message does. */
	fitsPhone: boolean;
	/** Who gets the Outbox's own notices. */
	noticesTo: string | null;
	/** 'To' is an expression, and nobody is named for the notices. */
	hasNobodyForNotices: boolean;
	silenceMs?: number;
	/** Even with no `silenceMs`. */
	tellsOfFailingInbox: boolean;
	/** After midnight. */
	checkInMinute?: number;
	hasHeartbeat: boolean;
	fallbackMs: number;
}
