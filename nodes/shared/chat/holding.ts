// The item of Get Holdings, which Watch and the messages know too.
import type { JsonRecord } from '../json';

export type WalletOnChain = { wallet: string; walletName: string | null; chain: string };

export type AskedWallet = WalletOnChain & { found: 'holdings' | 'empty' | 'unread' };

export type HoldingItem = {
	/** Null, as `chain` may be, where the answer does not show which of the user's it is. */
	wallet: string | null;
	walletName: string | null;
	chain: string | null;
	symbol: string;
	/** Negative for a debt, as is the value, so that no sum counts it as an asset. */
	quantity: number | null;
	valueUsd: number | null;
	asOf: string;
	protocol: string | null;
	isDebt: boolean;
	isRounded: boolean;
	quantityAsWritten: string | null;
	valueUsdAsWritten: string | null;
	warning: string | null;
	/** Of the whole answer, on every item, as a filter may keep any one of them. */
	walletsNotRead: WalletOnChain[];
	notices: string[];
	sessionId: string;
};

export const isHolding = (json: JsonRecord): boolean =>
	'asOf' in json && 'wallet' in json && 'symbol' in json;

export const walletInWords = ({ wallet, walletName, chain }: WalletOnChain): string =>
	`${walletName ?? wallet} on ${chain}`;
