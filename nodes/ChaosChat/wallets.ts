import { isRecord } from '../shared/json';
import {
	asJson,
	asKeyword,
	asText,
	column,
	isBlank,
	isBlankRow,
	refuse,
	tidy,
} from '../shared/input/values';

export interface Wallet {
	address: string;
	chain: string;
}

const HEADER_WORD = /^(wallets?|address(es)?|(wallet_?address)|chains?|networks?)$/i;
/** An EVM address, a name such as vitalik.eth, or another chain's long address. */
const ADDRESS = /^(0x[\da-f]+|[^.]+(\.[^.]+)*\.\p{L}+|[\da-z]{25,})$/iu;
const CHAIN = /^[a-z][a-z\d_-]{0,23}$/i;
const MAX_WORD_LENGTH = 300;
const LIST_ADVICE = 'Give addresses separated by commas, or one address and its chain per line.';

const isAddress = (word: string) => word.length < MAX_WORD_LENGTH && ADDRESS.test(word);

export function readWalletRow(row: unknown, label: string, defaultChain: string): Wallet {
	if (!isRecord(row)) return refuse(label, 'is not a wallet', row, LIST_ADVICE);
	const address = column(row, 'address', 'walletAddress', 'wallet');
	if (typeof address === 'number') {
		const advice = 'A spreadsheet may have turned it into one: format that column as text.';
		refuse(`${label}: Address`, 'is a number', address, advice);
	}
	const chain = column(row, 'chain', 'network');
	return {
		address: asText(address, `${label}: Address`),
		chain: isBlank(chain) ? defaultChain : asKeyword(chain, `${label}: Chain`),
	};
}

function readLine(line: string, label: string, defaultChain: string): Wallet[] {
	const words = tidy(line)
		.split(/[\s,;"']+/)
		.filter(Boolean);
	if (words.every((word) => HEADER_WORD.test(word))) return [];
	const addresses = words.filter(isAddress);
	const others = words.filter((word) => !isAddress(word));
	const hasChain = addresses.length === 1 && others.length === 1 && CHAIN.test(others[0]);
	if (others.length > 0 && !hasChain) {
		refuse(label, 'is not an address with an optional chain', line, LIST_ADVICE);
	}
	const chain = hasChain ? others[0].toLowerCase() : defaultChain;
	return addresses.map((address) => ({ address, chain }));
}

/** Takes an array of addresses or rows, the same as JSON text, or pasted lines. */
export function readWalletList(value: unknown, label: string, defaultChain: string): Wallet[] {
	const list =
		typeof value === 'string' && /^[[{]/.test(tidy(value)) ? asJson(value, label) : value;
	const wallets = (Array.isArray(list) ? (list as unknown[]) : [list])
		.flatMap((entry) => (typeof entry === 'string' ? entry.split(/\r\n?|\n/) : [entry]))
		.flatMap((entry, index) => {
			const entryLabel = `${label}, entry ${index + 1}`;
			if (typeof entry === 'string') return readLine(entry, entryLabel, defaultChain);
			return isBlankRow(entry) ? [] : [readWalletRow(entry, entryLabel, defaultChain)];
		});
	// A question about nobody's wallet would get a plausible, wrong answer.
	if (wallets.length === 0) refuse(label, 'has no wallets', undefined, LIST_ADVICE);
	return [
		...new Map(wallets.map((wallet) => [`${wallet.chain} ${wallet.address}`, wallet])).values(),
	];
}
