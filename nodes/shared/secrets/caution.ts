// How readily something is taken for a secret. That depends on who wrote it.
import { inWords } from '../alerts/wording';
import { isPlainlyNoSecret, looksLikeSecret, secrecyOf, type Secrecy } from './names';

export interface Caution {
	secrecyOf(name: string): Secrecy;
	/** For a value whose name leaves it open. */
	looksLikeSecret(value: string, secrecy?: Secrecy): boolean;
	/** For the word after "password:" in a sentence. */
	isRemark(word: string): boolean;
	/** Whether a place where secrets often stand is enough, whatever stands there. */
	goesByPlace: boolean;
}

/** For senders' bodies, which often hold their own set-up. */
export const IN_DOUBT: Caution = {
	secrecyOf,
	looksLikeSecret,
	isRemark: isPlainlyNoSecret,
	goesByPlace: true,
};

/** Also a coin, a chain or a word of finance, as in "Seed: $4.5M" or "Authorization: unlimited". */
const EVERYDAY_NAME =
	/\b(auth|authori[sz]ation|bearer|cookies?|credentials?|pass|pin|seed|secret (network|swap)|(access|admin|app|bot|private|push|security) tokens?)$|^secret$/;

/** A name has a few capitals and digits. A random text changes between them all the time. */
function isRandom(run: string): boolean {
	const changes = run.match(/[a-z](?=[A-Z])|[A-Za-z](?=\d)|\d(?=[A-Za-z])/g)?.length ?? 0;
	return run.length >= 24 ? changes >= run.length / 4 : changes >= run.length * 0.3;
}

/** No list of seed words has these. */
const JOINING_WORD = /\b(the|and|for|from|with|was|are|your)\b/;

const isSeedPhrase = (value: string) =>
	/^([a-z]{3,8} ){11,23}[a-z]{3,8}$/.test(value) && !JOINING_WORD.test(value);

/** Enough for 24 seed words. */
const LONGEST_LOOKED_AT = 220;

function isSurelySecret(written: string, secrecy?: Secrecy): boolean {
	const value = written.slice(0, LONGEST_LOOKED_AT).replace(/^(Bearer|Basic|Token) |[.!?]$/g, '');
	if (isSeedPhrase(value)) return true;
	// Some chains name a coin by a hash. Under "key", the same digits may be a private key.
	const namesCoin = secrecy === 'tokenOrCoin' && /^(0x|ibc\/|factory\/)/.test(value);
	if (namesCoin || !looksLikeSecret(value)) return false;
	return (
		/^(tok|token|key|secret)[-_]\w*\d|^[\da-f]{8}(-[\da-f]{4}){3}-/.test(value) ||
		/^(?=(.*?\d){3})(?=.*\d[a-z]+\d)[a-z\d]{10,}$/.test(value) ||
		(value.match(/[A-Za-z\d+/]{16,}/g) ?? []).some(isRandom)
	);
}

/** For Chaos's answers and for rows, where a token is a coin and a hidden word is a lost one. */
export const ONLY_IF_SURE: Caution = {
	secrecyOf(name) {
		const secrecy = secrecyOf(name);
		const isEveryday = secrecy === 'secret' && EVERYDAY_NAME.test(inWords(name.slice(-80)));
		return isEveryday ? 'keyOrName' : secrecy;
	},
	looksLikeSecret: isSurelySecret,
	isRemark: (word) =>
		isPlainlyNoSecret(word) || (/^\p{L}[\p{Ll} -]*[.!?]?$/u.test(word) && !isSeedPhrase(word)),
	goesByPlace: false,
};
