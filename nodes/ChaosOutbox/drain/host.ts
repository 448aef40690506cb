// What a drainer needs of n8n.
import type { JsonRecord } from '../../shared/json';
import type { WholeItem } from '../rules/item';
import type { Refusal } from '../rules/refusal';
import type { Outage } from '../rules/timing';
import type { Status } from './outboxStore';

export interface Try {
	id: string;
	/** Hashed. */
	recipient: string;
	status: Status;
	/** That the message was planned and written in. If the workflow's is another, it is not sent. */
	timeZone?: string;
	/** The one address of an email that this try is for. */
	onlyTo?: string;
}

export interface Sent {
	verdict: 'sent';
	/** The sending node's Chat ID is that of a Telegram group. */
	isGroup?: boolean;
	/** An email's addresses, by the mail server's answer to each. */
	accepted?: string[];
	rejected?: string[];
	/** Why it only counts as sent. */
	warning?: string;
}

export interface Unsent {
	verdict: 'failed' | 'notTried' | 'unknown';
	refusal: Refusal;
}

/** How a try ended, by the workflow as it was in that execution. */
export type Outcome = (Sent | Unsent) & { timeZone?: string };

export interface GivenUp {
	wholeItems: WholeItem[];
	outage: Pick<Outage, 'cause' | 'detail'>;
	to: string | null;
}

/** No method rejects. */
export interface Host {
	/** As it was at publishing. */
	timeZone: string;
	send(items: JsonRecord[], attempt: Try): Promise<Outcome>;
	/** Gives whether a saved execution now holds them. */
	giveUp(givenUp: GivenUp): Promise<boolean>;
	/** Costs an execution. */
	askForTimeZone(): Promise<string | undefined>;
	warn(problem: unknown): void;
}
