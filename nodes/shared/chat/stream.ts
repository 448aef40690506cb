import type { Wallet } from '../input/wallet';
import type { JsonRecord } from '../json';
import { NdjsonReader } from './ndjson';

export interface StockPosition {
	ticker: string;
	quantity?: number;
	value_usd?: number;
	/** Its scale is unpublished. We send 25 for a quarter. */
	weight_pct?: number;
}

export interface ChatBody {
	model: string;
	query: string;
	user_id: string;
	session_id: string;
	wallets?: Wallet[];
	stock_positions?: StockPosition[];
	portfolio_id?: string;
	context_urls?: string[];
}

/** Chaos's only raw example shows WALLET_MODEL. The others are assumed by analogy. */
export const MODELS = { wallet: 'WALLET_MODEL', ask: 'ASK_MODEL', equity: 'EQUITY_MODEL' };

/** The events that each chunk completes. A promise for every event would slow a long reply. */
export async function* eventBatchesOf(
	chunks: AsyncIterable<Buffer>,
): AsyncGenerator<Iterable<JsonRecord>> {
	const reader = new NdjsonReader();
	for await (const chunk of chunks) yield reader.push(chunk);
	yield reader.end();
}
