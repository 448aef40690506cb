// What kind of address a text is, and whether it is whole.
import { createHash } from 'node:crypto';

import { lazily } from '../lazy';

const sha3 = lazily<typeof import('@noble/hashes/sha3')>('@noble/hashes/sha3');
const codecs = lazily<typeof import('@scure/base')>('@scure/base');

export interface Verdict {
	/** "evm", the one chain that has such addresses, or "other" for one that we do not know. */
	family: 'evm' | 'bitcoin' | 'solana' | 'tron' | 'other';
	problem?: string;
}

const MAX_LENGTH = 300;
const WRONG_CHECKSUM = 'has a wrong checksum, so a character in it is mistyped';
const NAME = /^[^\s@:/.]+(\.[^\s@:/.]+)*\.\p{L}{2,}$/u;

/** EIP-55: the case of each letter is a bit of the address's hash. One case throughout says nothing. */
function hasRightCase(digits: string): boolean {
	const lower = digits.toLowerCase();
	if (digits === lower || digits === digits.toUpperCase()) return true;
	const hash = Buffer.from(sha3().keccak_256(lower)).toString('hex');
	return (
		digits ===
		lower.replace(/[a-f]/g, (letter, index: number) =>
			hash[index] >= '8' ? letter.toUpperCase() : letter,
		)
	);
}

function checkHex(digits: string): Verdict {
	if (!/^[\da-f]*$/i.test(digits))
		return { family: 'evm', problem: 'has a character that no 0x address has' };
	if (digits.length === 64) return { family: 'other' };
	if (digits.length !== 40)
		return {
			family: 'evm',
			problem: `has ${digits.length} digits after 0x, and an address has 40`,
		};
	return { family: 'evm', problem: hasRightCase(digits) ? undefined : WRONG_CHECKSUM };
}

function checkBase58(text: string): Verdict {
	const bytes = Buffer.from(codecs().base58.decode(text));
	if (bytes.length === 32) return { family: 'solana' };
	const family = /^[13]/.test(text) ? 'bitcoin' : text.startsWith('T') ? 'tron' : 'other';
	if (family === 'other' || text.length > 35) return { family: 'other' };
	const sha256 = (data: Buffer) => createHash('sha256').update(data).digest();
	const isWhole =
		bytes.length === 25 &&
		sha256(sha256(bytes.subarray(0, 21)))
			.subarray(0, 4)
			.equals(bytes.subarray(21));
	return { family, problem: isWhole ? undefined : WRONG_CHECKSUM };
}

function checkBech32(text: string): Verdict {
	const isWhole = [codecs().bech32, codecs().bech32m].some((codec) => codec.decodeUnsafe(text));
	return { family: 'bitcoin', problem: isWhole ? undefined : WRONG_CHECKSUM };
}

/** Undefined for a text that is no attempt at an address. */
export function checkAddress(text: string): Verdict | undefined {
	if (text.length > MAX_LENGTH) return undefined;
	if (/^\w{3,}(\.{2,}|…)\w{3,}$/.test(text)) {
		return {
			family: text.startsWith('0x') ? 'evm' : 'other',
			problem: 'is shortened, and the whole address is needed',
		};
	}
	if (NAME.test(text)) return { family: /\.sol$/i.test(text) ? 'solana' : 'evm' };
	if (/^0x/i.test(text)) return checkHex(text.slice(2));
	if (/^[\da-f]{40}$/i.test(text)) return { family: 'evm', problem: 'lacks the 0x at its start' };
	if (/^bc1\w{20,}$/i.test(text)) return checkBech32(text);
	if (/^[1-9A-HJ-NP-Za-km-z]{25,50}$/.test(text)) return checkBase58(text);
	return /^[\w-]{25,}$/.test(text) && /\d/.test(text) ? { family: 'other' } : undefined;
}
