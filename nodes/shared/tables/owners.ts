// Tells which of the user's wallets a row is about. A model shortens addresses, or leaves them out.
import { knownChain } from '../input/chains';
import type { Wallet } from '../input/wallet';

const SHORTENED = /(?:\b(0x[\da-f]*|[\da-z]{3,})\s?|^)(?:…|\.{2,})\s?([\da-z]{2,}\b)?/gi;
const WHOLE = /\b(0x[\da-f]{40}|[\da-z]{26,90}|[\w.-]+\.eth)\b/gi;

const isEnsName = ({ address }: Wallet) => address.includes('.');

/** What an answer says of whose a row is. */
export interface Mention {
	/** Empty if it names someone else's wallet. Undefined if it names none. */
	wallets?: Wallet[];
	chain?: string;
}

const FAILED =
	/\b((could|can|did|was|were) ?n[o'’]t|cannot|unable|failed|timed out|unavailable|no data|not (be )?(read|loaded|available|included))\b/i;

/** Such as "I could not read 0x12…ab". A table below that is not of that wallet. */
export const saysUnread = (text: string): boolean => FAILED.test(text);

export const chainNamed = (text: string): string | undefined =>
	knownChain(text)?.name ??
	knownChain(text.replace(/\(.*\)/, ''))?.name ??
	(text.toLowerCase() || undefined);

/** For a reader who was not told which wallets were asked about. Their chains are not known. */
export const walletsWrittenIn = (texts: string[]): Wallet[] =>
	[...new Set([...new Set(texts)].flatMap((text) => text.toLowerCase().match(WHOLE) ?? []))].map(
		(address) => ({ address, chain: '' }),
	);

export class Owners {
	private readonly byAddress = new Map<string, Wallet[]>();

	private readonly mentions = new Map<string, Mention>();

	private readonly chains = new Set<string>();

	constructor(private readonly all: Wallet[]) {
		for (const wallet of all) {
			this.chains.add(wallet.chain);
			const key = wallet.address.toLowerCase();
			this.byAddress.set(key, [...(this.byAddress.get(key) ?? []), wallet]);
		}
	}

	/** Reads a cell or a title, such as "0x12…ab (Base)". */
	mentionIn(text: string): Mention {
		const known = this.mentions.get(text);
		if (known) return known;
		const chains = [...new Set(this.chainsIn(text))];
		const mention = {
			wallets: this.search(text),
			chain: chains.length === 1 ? chains[0] : undefined,
		};
		this.mentions.set(text, mention);
		return mention;
	}

	/** The wallets that a row may be of. One, if it is known. */
	candidatesFor({ wallets = this.all, chain }: Mention): Wallet[] {
		const onChain = wallets.filter((wallet) => wallet.chain === chain);
		return onChain.length > 0 ? onChain : wallets;
	}

	/** "Bitcoin" in a title may be the coin, so a chain that was not asked about must stand as a place. */
	private chainsIn(text: string): string[] {
		return [...text.matchAll(/(\bon |[(·|,-] ?)?(\p{L}{4,})/gu)].flatMap(([, lead, word]) => {
			const chain = knownChain(word)?.name;
			return chain && (lead || word === text || this.chains.has(chain)) ? chain : [];
		});
	}

	private search(text: string): Wallet[] | undefined {
		const whole = text.match(WHOLE) ?? [];
		const shortened = [...text.matchAll(SHORTENED)].filter(
			([all, , end]) => end || /^0x/i.test(all),
		);
		const matches = [
			...whole.flatMap((address) => this.byAddress.get(address.toLowerCase()) ?? []),
			...shortened.flatMap(([, start = '', end = '']) =>
				this.all.filter(({ address }) => {
					const own = address.toLowerCase();
					return own.startsWith(start.toLowerCase()) && own.endsWith(end.toLowerCase());
				}),
			),
		];
		if (matches.length > 0) return [...new Set(matches)];
		// An address that was not asked about may be what an ENS name stands for.
		if (shortened.length > 0 || whole.some((address) => !address.includes('.'))) {
			return this.all.filter(isEnsName);
		}
		const named = this.all.filter(({ name }) => name?.toLowerCase() === text.toLowerCase());
		return named.length > 0 ? named : undefined;
	}
}
