import { quotable, readAddress } from './address';
import { knownChain, readChain } from './chains';
import type { Checks } from './checks';
import { tidy } from './tidy';
import { isBlank } from './values';

export interface Wallet {
	address: string;
	chain: string;
	/** The user's own word for it. It is never sent to Chaos. */
	name?: string;
}

export function withName(wallet: Wallet, written: unknown): Wallet {
	const name = ['string', 'number'].includes(typeof written) ? tidy(String(written)) : '';
	return name === '' || name === wallet.address ? wallet : { ...wallet, name };
}

/**
 * @param stated whatever was given beside the address as its chain
 * @param defaultChain for an address that names none, and could be on it
 */
export function readWallet(
	value: unknown,
	stated: unknown[],
	label: string,
	defaultChain: string,
	checks: Checks,
): Wallet {
	const { address, family, chain: own } = readAddress(value, `${label}: Address`, checks);
	const given = stated
		.filter((each) => !isBlank(each))
		.map((each) => readChain(each, `${label}: Chain`, checks));
	const named = [
		...new Set([...given, ...(own ? [own] : [])].map((name) => knownChain(name)?.name ?? name)),
	];
	const chain = given.at(0) ?? own ?? defaultChain;
	const known = knownChain(chain);
	const fits =
		family === 'evm'
			? !known || known.id !== undefined
			: known?.id === undefined && (!known || known.name === family);
	// A chain that we do not know may share its kind of address with one that we do.
	if (named.length > 1 && (given.length > 1 || known || own !== family)) {
		checks.doubt(
			label,
			'names more than one chain',
			named.join(', '),
			"Keep the right one, or name the right column in the option 'Chain Column'.",
		);
	} else if (!fits) {
		checks.doubt(
			`${label}: Address`,
			`is not an address on ${chain}`,
			quotable(address),
			'Give its own chain beside it. A transaction hash or a key is no address.',
		);
	}
	return { address, chain };
}
