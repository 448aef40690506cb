import type { IncomingHttpHeaders, OutgoingHttpHeaders } from 'node:http';

export type Fields = Record<string, unknown>;
export type Stored = Fields & { id: string };

export interface Wallet {
	address: string;
	chain: string;
}

/** What the routes read of a request's body. Each route checks its part before it relies on it. */
export interface Body extends Fields {
	alert?: Fields;
	channels?: Fields;
	webhook?: { url: string; secret?: string } | null;
	url?: string;
	wallets?: Wallet[];
	holdings?: Fields[];
	stock_positions?: Fields[];
	context_urls?: unknown[];
}

export interface AlertsState {
	subscriptions: Array<Stored & Body>;
	inbox: Stored[];
	contacts: { webhookUrl: string | null };
	webhookSecret: string | undefined;
	/** Off by default, because n8n runs on loopback beside the simulator. */
	refusesLocalUrls: boolean;
	maxPageSize: number;
}

export interface PortfolioState {
	portfolios: Array<Stored & { holdings: Fields[] }>;
	researchReports: Array<Stored & { tags: string[] }>;
	/** How many more polls find the report still being built. */
	pollsUntilReady: number;
}

export type State = AlertsState & PortfolioState & { chatGapMs?: number };

export interface Call {
	state: State;
	/** The values of the path's placeholders. */
	ids: string[];
	query: URLSearchParams;
	body: Body;
}

export interface Reply {
	status?: number;
	headers?: OutgoingHttpHeaders;
	body?: unknown;
	/** Sent as NDJSON, in place of a body. */
	events?: object[];
	/** Before the headers. */
	delayMs?: number;
	/** Between pieces. */
	gapMs?: number;
	/** The bytes in each piece. */
	split?: number;
	/** What follows the body. "repeat" is for ever, and "drop" takes the place of any reply. */
	end?: 'stall' | 'cut' | 'repeat' | 'drop';
	onPiece?(piece: string | Buffer): unknown;
}

export type Routes = Record<string, (call: Call) => Reply>;

/** A scripted reply. With a status, body or events, it is sent in place of the usual one. */
export interface Step extends Reply {
	/** The request takes effect all the same. */
	applied?: boolean;
	/** How many requests the step serves. */
	times?: number;
}

export interface Received {
	route: string;
	query: URLSearchParams;
	headers: IncomingHttpHeaders;
	raw: string;
	body: Body | undefined;
	receivedAt: number;
	fromPort: number | undefined;
	closed: Promise<unknown>;
}
