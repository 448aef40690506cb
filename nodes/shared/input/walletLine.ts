// A row with no header above it, where only the look of each cell tells what it is.
import { looksLikeAddress, quotable } from './address';
import { knownChain, likelyMeant } from './chains';
import type { Checks } from './checks';
import type { Cell } from './grid';
import { tidy } from './tidy';
import { refuse } from './values';
import { readWallet, withName, type Wallet } from './wallet';

const LABEL_WORD =
	/\b(treasury|ops|operations|payroll|savings?|cold|hot|main|personal|team|vault|safe|multisig|ledger|trezor|wallet|trading|deployer|my)\b/i;

/** Lists that were pasted one below the other repeat their header. */
const HEADER = /^((wallets?|(wallet_?)?address(es)?|chains?|networks?)( |$))+$/i;

const ADVICE =
	'Give addresses separated by commas, or one address and its chain per line. A list with more columns needs a header row.';

/** Cells, with each address that only a space sets apart as a cell of its own. */
function wordsOf(cells: Cell[]): string[] {
	return cells.flatMap((cell) => {
		const phrases: string[] = [];
		let isOpen = false;
		for (const word of tidy(String(cell ?? ''))
			.split(/[\s"']+/)
			.filter(Boolean)) {
			const isAddress = looksLikeAddress(word);
			if (isOpen && !isAddress) phrases[phrases.length - 1] += ` ${word}`;
			else phrases.push(word);
			isOpen = !isAddress;
		}
		return phrases;
	});
}

export const hasAddress = (cells: Cell[]): boolean => wordsOf(cells).some(looksLikeAddress);

export function readLine(
	cells: Cell[],
	label: string,
	defaultChain: string,
	checks: Checks,
): Wallet[] {
	const all = wordsOf(cells);
	// A number or a bullet before the address only counts the lines.
	const words = /^(\d+[.)]?|[-*•])$/.test(all[0]) ? all.slice(1) : all;
	if (words.every((word) => HEADER.test(word))) return [];
	const addresses = words.filter(looksLikeAddress);
	const others = words.filter((word) => !looksLikeAddress(word));
	if (addresses.length === 0 || (addresses.length > 1 && others.length > 0)) {
		refuse(label, 'is not an address with an optional chain', quotable(words.join(', ')), ADVICE);
	}
	const chains = others.filter(knownChain);
	const unknown = others.filter((word) => !knownChain(word));
	// "Base treasury" may be a label, but it is no reason to ask about Ethereum.
	const unclear = unknown.filter(
		(word) =>
			!LABEL_WORD.test(word) || word.split(' ').some((part) => part.length > 3 && knownChain(part)),
	);
	if (chains.length === 0 && unclear.length > 0) {
		const [word] = unclear;
		const meant = likelyMeant(word);
		const problem = 'has a word beside the address that is no known chain';
		const advice = `${meant ? `Did you mean "${meant}"? ` : ''}Add a header row, such as "Address, Label" or "Address, Chain", to say what it is.`;
		const wasSent = others.length === 1 && /^[a-z][\w-]{0,23}$/i.test(word);
		if (!wasSent) refuse(label, problem, word, advice);
		checks.doubt(label, problem, word, advice);
		chains.push(word);
	} else if (chains.length === 0 && unknown.length > 0) {
		checks.warn(`'${label}': "${unknown[0]}" was taken as a label, not as a chain.`);
	}
	const name = unknown.find((word) => !chains.includes(word));
	return addresses.map((address) =>
		withName(readWallet(address, chains, label, defaultChain, checks), name),
	);
}
