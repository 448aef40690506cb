import { lazily } from '../lazy';
import type { Checks } from './checks';
import { nameKey } from './grid';
import { asKeyword, refuse } from './values';

const levenshtein = lazily<typeof import('fastest-levenshtein')>('fastest-levenshtein');

export interface Chain {
	/** What is sent to Chaos. */
	name: string;
	/** Only a chain with Ethereum's kind of address has one. */
	id?: number;
	/** Everyday names, and its prefix under EIP-3770. */
	aliases: string[];
	explorers: string[];
}

const chain = (name: string, id: number | undefined, aliases: string, explorers = ''): Chain => ({
	name,
	id,
	aliases: aliases.split(', '),
	explorers: explorers.split(', '),
});

const DOCUMENTED_CHAINS = [
	chain('ethereum', 1, 'eth, Mainnet, ERC-20', 'etherscan.io, eth.blockscout.com'),
	chain('arbitrum', 42161, 'arb1, arb, Arbitrum One', 'arbiscan.io, arbitrum.blockscout.com'),
	chain('base', 8453, 'base', 'basescan.org, base.blockscout.com'),
	chain(
		'optimism',
		10,
		'oeth, op, Optimistic Ethereum',
		'optimistic.etherscan.io, optimism.blockscout.com',
	),
];

/** Chaos shows none of these, so their names are guesses. */
export const ASSUMED_CHAINS = [
	chain('avalanche', 43114, 'avax, Avalanche C-Chain, avalanche-c', 'snowtrace.io, snowscan.xyz'),
	chain('blast', 81457, 'blast', 'blastscan.io'),
	chain('bsc', 56, 'bnb, BNB Smart Chain, Binance Smart Chain, binance_sc, BEP-20', 'bscscan.com'),
	chain('celo', 42220, 'celo', 'celoscan.io'),
	chain('fantom', 250, 'ftm, Fantom Opera', 'ftmscan.com'),
	chain('gnosis', 100, 'gno, xDai', 'gnosisscan.io, gnosis.blockscout.com'),
	chain('linea', 59144, 'linea', 'lineascan.build'),
	chain('mantle', 5000, 'mnt', 'mantlescan.xyz'),
	chain('polygon', 137, 'matic, pol, Polygon PoS', 'polygonscan.com'),
	chain('scroll', 534352, 'scr, scrl', 'scrollscan.com'),
	chain('sonic', 146, 'sonic', 'sonicscan.org'),
	chain('zksync', 324, 'zkSync Era, era', 'explorer.zksync.io'),
	chain('bitcoin', undefined, 'btc', 'mempool.space, blockstream.info'),
	chain('solana', undefined, 'sol', 'solscan.io, explorer.solana.com'),
	chain('tron', undefined, 'trx, TRC-20', 'tronscan.org'),
];

export const CHAINS = [...DOCUMENTED_CHAINS, ...ASSUMED_CHAINS];

const BY_NAME = new Map(
	CHAINS.flatMap((each) =>
		[each.name, ...each.aliases].map((name) => [nameKey(name), each] as const),
	),
);

/** The number in "137", "0x89" or "eip155:137". */
const idIn = (text: string): number | undefined =>
	/^(eip155:)?(\d+(\.0+)?|0x[\da-f]{1,8})$/i.test(text)
		? Number(text.replace(/^eip155:/i, ''))
		: undefined;

export function knownChain(text: string): Chain | undefined {
	const id = idIn(text);
	if (id !== undefined) return CHAINS.find((each) => each.id === id);
	const key = nameKey(text);
	return BY_NAME.get(key) ?? BY_NAME.get(key.replace(/(mainnet|network|chain)$/, ''));
}

/** The chain that the word is a slip or two away from. */
export function likelyMeant(word: string): string | undefined {
	const isNear = ({ name }: Chain) =>
		word.length < 20 &&
		levenshtein().distance(word.toLowerCase(), name) <= (name.length > 5 ? 2 : 1);
	return CHAINS.find(isNear)?.name;
}

/** Reads a value that is known to be meant as a chain. The set is open, so any name goes through. */
export function readChain(value: unknown, label: string, checks: Checks): string {
	const word = asKeyword(value, label);
	checks.doubtIfGarbled(word, label);
	const known = knownChain(word);
	const isId = idIn(word) !== undefined;
	if (
		known &&
		(checks.isStrict || isId || word === known.name || DOCUMENTED_CHAINS.includes(known))
	)
		return known.name;
	if (isId)
		checks.doubt(
			label,
			'is not a chain ID that this node knows',
			word,
			"Write the chain's name instead.",
		);
	else if (/^0x[\da-f]{9}/.test(word)) refuse(label, 'holds an address, not a chain');
	// Version 1 sent it as written, and Chaos may well know it so.
	const meant = known?.name ?? likelyMeant(word);
	if (meant) checks.warn(`The chain "${word}" was sent as written. Did you mean "${meant}"?`);
	return word;
}
