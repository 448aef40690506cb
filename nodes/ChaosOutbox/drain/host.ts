// What a drainer needs of n8n.
import type { PassedOn } from '../../shared/host/origins';
import type { JsonRecord } from '../../shared/json';
import type { WholeItem } from '../rules/item';
import type { Refusal } from '../rules/refusal';
import type { Outage } from '../rules/timing';
import type { Layout, Records, Registration } from '../silence/sources';
import type { Status } from './outboxStore';

export interface Try {
	id: string;
	/** Hashed. */
	recipient: string;
	status: Status;
	/** That the message was planned and written in. If the workflow's is another, it is not sent. */
	timeZone?: string;
	/** A digest of the layout that the drainer knows. If the workflow's is another, it is told. */
	layout?: string;
	/** The message has a notice, which is not sent if the layout is another. */
	restsOnLayout?: boolean;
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

/** What an execution saw of the workflow. */
export interface Seen {
	timeZone?: string;
	layout?: Layout;
}

/** How a try ended, by the workflow as it was in that execution. An outdated one sent nothing. */
export type Outcome = (Sent | Unsent) & Seen & { isOutdated?: boolean };

export type RegistrationState = 'holds' | 'taken' | 'removed' | { why: string };

export interface GivenUp {
	wholeItems: WholeItem[];
	outage: Pick<Outage, 'cause' | 'detail'>;
	to: string | null;
}

/** No method rejects. */
export interface Host {
	/** As these two were at publishing. */
	timeZone: string;
	layout: Layout;
	send(items: JsonRecord[], attempt: Try): Promise<Outcome>;
	/** Gives whether a saved execution now holds them. */
	giveUp(givenUp: GivenUp): Promise<boolean>;
	passOn(items: JsonRecord[], passedOn: PassedOn): Promise<Seen & { isDone: boolean }>;
	/** Costs an execution. */
	askForWorkflow(): Promise<Seen>;
	askForRegistration(registration: Registration): Promise<RegistrationState>;
	/** Those in the process, and those in these stores. `others` leaves out the Outbox's own. */
	readRecords(stores: 'none' | 'others' | 'all'): Promise<Records>;
	/** Gives why it failed, without the URL. */
	callHeartbeat(): Promise<string | undefined>;
	warn(problem: unknown): void;
}
