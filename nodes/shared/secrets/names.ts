// Tells from a field's name, and where that is not enough from its value, whether it is a secret.
import { inWords } from '../alerts/wording';
import { RecentMap } from '../recentMap';

/** A "token" may be a coin, and a "key" may only name something. */
export type Secrecy = 'secret' | 'tokenOrCoin' | 'keyOrName' | 'open';

/** An admin, signer or session key is not listed, as in DeFi that is usually an address or a remark. */
const OWNERS_OF_KEYS =
	'access|api|app|application|auth|client|consumer|deploy|encryption|hmac|ingest|integration|licen[cs]e|master|priv|private|routing|service|signing|ssh|stream|subscription|tls|webhook|write';
const OWNERS_OF_TOKENS =
	'access|admin|api|app|auth|bearer|bot|csrf|id|invite|login|oauth|private|push|refresh|reset|security|session|verification|webhook';

/** What may follow "key" or "token" in the name of one. */
const FORM = String.raw`s?( ?\d+| (value|hex|base64|pem|new|old|prod|live))?$`;

const ANY_TOKEN = new RegExp(`token${FORM}`);
const ANY_KEY = new RegExp(`key${FORM}`);

const SECRET_WORDS = new RegExp(
	[
		'secret(?!ar)|pass ?(word|wd|phrase|code)|credential|mnemonic|(seed|recovery) ?(phrase|words)',
		String.raw`\b(auth|authori[sz]ation|bearer|cookies?|jwt|otp|pass|pin|pw|pwd|seed|xprv)\d*$`,
		String.raw`(\b(${OWNERS_OF_KEYS}) ?key|\b(${OWNERS_OF_TOKENS}) ?token|apikey)${FORM}`,
	].join('|'),
);

/** Such as `secret_type` or `apiKeyName`, which say something about a secret and are not one. */
const DESCRIBES =
	/ (age|at|by|changed|count|date|expires|expiry|id|label|name|owner|scopes?|state|status|type|url)$/;

function secrecyOfWords(words: string): Secrecy {
	if (SECRET_WORDS.test(words)) return DESCRIBES.test(words) ? 'open' : 'secret';
	if (ANY_TOKEN.test(words)) return 'tokenOrCoin';
	const isKey = ANY_KEY.test(words);
	return isKey && !/\b(dedup|group|idempotency|pub|public) ?key/.test(words) ? 'keyOrName' : 'open';
}

/** Every row of a table has the same names. */
const knownNames = new RecentMap<Secrecy>(1000);

const LONGEST_NAME = 80;

export function secrecyOf(fieldName: string): Secrecy {
	const name = fieldName.slice(-LONGEST_NAME);
	const secrecy = knownNames.get(name) ?? secrecyOfWords(inWords(name).toLowerCase());
	knownNames.set(name, secrecy);
	return secrecy;
}

/** An address on EVM chains, whole or shortened, on Solana or on Tron. */
const ADDRESS =
	/^0x[\da-fA-F]{40}$|^\w{2,12}(…|\.\.\.)\w{2,12}$|^(?=.*[A-Z])[1-9A-HJ-NP-Za-km-z]{43,44}$|^T\w{33}$/;

/** Such as PT-sUSDe-27MAR2025, USDC-WETH-0.05%, 1000PEPE and variableDebtEthUSDC, or an amount. */
const COIN_OR_AMOUNT =
	/^(?=.*[A-Z]{2})(?!.*\d{5})[\w.%+$]{1,10}([-/][\w.%+]{1,10})+$|^10+[A-Z]+$|^[A-Za-z]{1,24}[A-Z]{3}$|^[\d,.]+$/;

/** Such as health_factor_low, claim-usdc.com or OPS-1234. */
const READABLE_NAME =
	/^[A-Za-z]{1,15}([._:/][A-Za-z]{1,15}\d?|-[a-z]{1,15}(?=.*\.))+$|^[A-Z]{2,10}-\d{1,5}$/;

/** For a value whose name leaves it open. In doubt it is a secret. */
export function looksLikeSecret(value: string): boolean {
	if (value.length < 7 || /[^!-~]/.test(value) || ADDRESS.test(value)) return false;
	if (/secret|passw|(^|[-_])(tok|token|key)[-_]/i.test(value)) return true;
	if (COIN_OR_AMOUNT.test(value) || READABLE_NAME.test(value)) return false;
	return value.length >= 16 || /\d.*\d.*\d|[a-z]{5}\d$/.test(value);
}

const REMARKS = new Set(
	'a changed compromised disabled do enabled expired exposed failed false invalid keep leaked lost missing never no none not null ok passed required reset revoked rotated stolen the true unchanged updated weak wrong yes'.split(
		' ',
	),
);

/** An address, or what is said of a secret, as in "Private key: compromised". */
export const isPlainlyNoSecret = (word: string): boolean =>
	REMARKS.has(word.toLowerCase().replace(/[.!]$/, '')) || /^0x[\da-f]{40}\.?$/i.test(word);
