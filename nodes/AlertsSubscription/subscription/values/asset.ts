import { FOREIGN_MONEY } from '../../../shared/input/money';
import { symbolIn } from '../../../shared/input/symbol';
import { narrowed } from '../../../shared/input/tidy';
import { asText, refuse } from '../../../shared/input/values';
import { doubt, type Reading } from './reading';

/** Symbols are short, or have capitals inside. */
const LIKE_A_NAME = /^([A-Z][a-z]{4,20}|[a-z]{7,20})$/;
const KNOWN_NAMES =
	/^(bitcoin|ether(eum)?|solana|cardano|ripple|tether|dogecoin|litecoin|polkadot|polygon|chainlink|avalanche|arbitrum|optimism|uniswap|stellar|monero|cosmos|tron)$/i;

/** As exchanges write one. PYUSD and crvUSD are coins, so a short or mixed-case start is none. */
const LIKE_A_PAIR = /^([A-Z\d]{2,}USD[TC]|[A-Z\d]{3,}(USD|EUR|GBP)|ETHBTC|.+_USD[TC]?)$/;

/** What a text seems to be, if not a symbol. */
export function mistakenFor(asset: string): string | undefined {
	const isLowerCase = asset === asset.toLowerCase();
	if (LIKE_A_PAIR.test(isLowerCase ? asset.toUpperCase() : asset)) return 'a trading pair';
	return LIKE_A_NAME.test(asset) || KNOWN_NAMES.test(asset) ? 'a name' : undefined;
}

export function readAsset(value: unknown, label: string, reading: Reading): string {
	const { checks } = reading;
	const asset = symbolIn(narrowed(asText(value, label))).replace(/^\$|[-/]USD[CT]?$/gi, '');
	checks.doubtIfGarbled(asset, label);
	if (!/^[\p{L}\d][\p{L}\d.+_-]*$/u.test(asset) || !/\p{L}/u.test(asset)) {
		refuse(label, 'is not one symbol', value, 'An alert watches one symbol, such as ETH.');
	}
	const [, ...quotedIn] = asset.split(/[-_]/);
	if (FOREIGN_MONEY.test(quotedIn.at(-1) ?? '')) {
		const advice = 'Write the symbol alone, such as BTC, and any price in US dollars.';
		doubt(reading, label, 'is a pair that is not in dollars', value, advice);
	}
	const what = mistakenFor(asset);
	if (what) {
		checks.warn(`'${label}': "${asset}" looks like ${what}. Chaos needs a symbol, such as ETH.`);
	}
	return asset;
}
