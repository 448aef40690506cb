// One reading of an address for every place where one is given.
import { checkAddress, type Verdict } from './addressFamilies';
import { CHAINS, knownChain } from './chains';
import type { Checks } from './checks';
import { asText, refuse } from './values';

export interface Address {
	address: string;
	family: Verdict['family'];
	/** The chain that the address itself names, or that alone has its kind. */
	chain?: string;
}

interface Unwrapped {
	address: string;
	/** As written, and perhaps no chain that we know. */
	place?: string;
}

/** Their pages show an address on every chain, so they name none. */
const TRACKERS = ['debank.com', 'zapper.xyz', 'app.zerion.io', 'blockscan.com'];

const CAIP_CHAINS = new Map([
	['bip122:000000000019d6689c085ae165831e93', 'bitcoin'],
	['solana:5eykt4UsFv8P8NJdTREpY1vzqKqZKvdp', 'solana'],
	['tron:0x2b6653dc', 'tron'],
]);

function unwrapLink(url: URL): Unwrapped {
	const inSafeApp = url.searchParams.get('safe');
	if (inSafeApp && !inSafeApp.includes('/')) return unwrap(inSafeApp);
	const host = url.hostname.replace(/^www\./, '');
	const route = `${url.pathname}/${url.hash}`;
	const address = /\/(?:address|account|profile)\/([^/#?]+)/.exec(route)?.[1];
	if (TRACKERS.includes(host)) return { address: address ?? url.pathname.split('/')[1] };
	const isTestnet = /\/(testnet\d*|signet)\//.test(route) || url.searchParams.has('cluster');
	const chain = isTestnet ? undefined : CHAINS.find(({ explorers }) => explorers.includes(host));
	return address ? { address, place: chain?.name ?? host } : { address: url.href };
}

function unwrap(text: string): Unwrapped {
	const link = /^[\w.-]+\.[a-z]+\//i.test(text) ? `https://${text}` : text;
	if (/^https?:\/\//i.test(link) && URL.canParse(link)) return unwrapLink(new URL(link));
	const colon = text.lastIndexOf(':');
	if (colon === -1) return { address: text };
	const prefix = text.slice(0, colon);
	// A payment link names its chain last: ethereum:0x…@137.
	const [address, id] = text
		.slice(colon + 1)
		.trim()
		.split('@');
	return { address, place: id ?? CAIP_CHAINS.get(prefix) ?? prefix };
}

/** Whether the text is meant as an address, however badly. */
export const looksLikeAddress = (text: string): boolean =>
	!/\s/.test(text) &&
	(/^https?:\/\//i.test(text) || checkAddress(unwrap(text).address) !== undefined);

/** So long a run may be a private key, which must not end up in an error. */
export const quotable = (text: string): string => text.replace(/[\da-z]{60,}/gi, '[hidden]');

export function readAddress(value: unknown, label: string, checks: Checks): Address {
	if (typeof value === 'number' || /^\d[.,]\d+E\+\d+$/i.test(String(value))) {
		refuse(
			label,
			'is a number',
			value,
			'A spreadsheet may have turned it into one: format that column as text.',
		);
	}
	const text = asText(value, label);
	checks.doubtIfGarbled(text, label);
	const { address, place } = unwrap(text);
	const verdict = checkAddress(address);
	const named = place === undefined ? undefined : knownChain(place);
	const isLink = /^https?:/.test(address);
	const problem = !verdict
		? isLink
			? "is a link, but not to an address's page"
			: 'is not an address or an ENS name'
		: (verdict.problem ??
			(place !== undefined && !named
				? 'names a chain or an explorer that this node does not know'
				: undefined));
	if (problem) {
		checks.doubt(
			label,
			problem,
			quotable(text),
			'Copy the whole address again, and give its chain by name if it is not the default.',
		);
		if (!verdict || !named) return { address: text, family: verdict?.family ?? 'evm' };
	}
	const family = verdict?.family ?? 'evm';
	const own = family === 'evm' || family === 'other' ? undefined : family;
	return { address: address.replace(/^0X/, '0x'), family, chain: named?.name ?? own };
}
