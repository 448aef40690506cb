// Hides the secrets that stand inside a text: in a URL, after a name, or in a well-known format.
import { IN_DOUBT, type Caution } from './caution';

export const HIDDEN = '[hidden]';

/** Brackets would break a URL. */
const HIDDEN_IN_URL = 'hidden';

const WELL_KNOWN = new RegExp(
	[
		String.raw`-----BEGIN [A-Z ]*PRIVATE KEY-----[^]*?(-----END [A-Z ]*-----|$)`,
		String.raw`\b([sr]k_(live|test)_|whsec_|gh[opsur]_|github_pat_|glpat-|glsa_|xox[a-z]-|sk-(?=[\w-]{20}))[\w+/=-]{8,}`,
		String.raw`\b(AKIA|ASIA)[A-Z\d]{16}\b|\bAIza[\w-]{35}`,
		String.raw`(?<![\w-])eyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*`,
		String.raw`(?<!\d)\d{6,12}:AA[\w-]{30,}`,
	].join('|'),
	'g',
);

/** A password may hold a slash or an at sign, unless what follows the colon is a port. */
const LOGIN = /^[^/?#:[]*:(?!\d*([/?#)]|$))([^/?#]*|.*)@|^[^/?#:]*:\d*@|^[\w.~%+=-]+@/;

/** Addresses that are a key in themselves: a chat's webhook, or a node provider's endpoint. */
const HOST_WITH_KEY =
	/hook|rpc|alchemy|infura|quiknode|ankr|chainstack|getblock|blastapi|nodereal|hc-ping/i;
const STEP_BEFORE_KEY = /^((web)?hooks?|push|(api-?)?(key|secret)s?)$/i;

const isRandom = (step: string) =>
	/^(?!0x)[\w=-]{16,}$/.test(step) && /[A-Za-z]/.test(step) && !/^[a-z]+([-_][a-z]+)+$/.test(step);

function decoded(text: string): string {
	try {
		return decodeURIComponent(text);
	} catch {
		return text;
	}
}

function isSecretParameter(name: string, value: string, caution: Caution): boolean {
	const isProof = /^(sig|(.*[-_])?signature)$/i.test(name);
	const isCode = name === 'code' && value.length > 8;
	const secrecy = isProof ? 'secret' : isCode ? 'keyOrName' : caution.secrecyOf(name);
	if (secrecy !== 'open' && secrecy !== 'secret' && !caution.goesByPlace)
		return caution.looksLikeSecret(value, secrecy);
	if (secrecy === 'tokenOrCoin') return !/^([a-z]{0,3}[A-Z]{2,6}|0x[\da-fA-F]{40})$/.test(value);
	// Another URL may be inside this one.
	return secrecy !== 'open' || (/%[\da-f]{2}/i.test(value) && holdsSecret(decoded(value), value));
}

const holdsSecret = (text: string, encoded: string): boolean =>
	text !== encoded && text.length < 2000 && withoutSecretsInText(text) !== text;

function cleanPath(hostAndPath: string, caution: Caution): string {
	const [host, ...steps] = hostAndPath.split('/');
	let hasKey = HOST_WITH_KEY.test(host);
	const cleaned = steps.map((step, index) => {
		const mayBeKey =
			hasKey ||
			(/^v\d$/.test(steps[index - 1] ?? '') &&
				(caution.goesByPlace || caution.looksLikeSecret(step)));
		hasKey ||= STEP_BEFORE_KEY.test(step);
		return step.replace(/^[\w=-]+/, (start) =>
			mayBeKey && isRandom(start) ? HIDDEN_IN_URL : start,
		);
	});
	return [host, ...cleaned].join('/');
}

const cleanUrl = (afterScheme: string, caution: Caution): string =>
	afterScheme
		.replace(LOGIN, '')
		.replace(/^[^?#&]+/, (path) => cleanPath(path, caution))
		.replace(
			/([?&#;])([^?&#;=]{1,80})=([^?&#;)']+)/g,
			(whole, mark: string, name: string, value: string) =>
				isSecretParameter(decoded(name), value, caution)
					? `${mark}${name}=${HIDDEN_IN_URL}`
					: whole,
		);

const cleanUrls = (text: string, caution: Caution): string =>
	text
		.split('://')
		.map((piece, index) =>
			index === 0 ? piece : piece.replace(/^[^\s"<>]+/, (url) => cleanUrl(url, caution)),
		)
		.join('://');

/** Such as `password=x`, `API key: x` or `"token": "x"`. The value is looked at, and not consumed. */
const NAMED_VALUE =
	/(?<![\w-])((?:[A-Za-z]{1,12} )?[\w-]{2,60})[\\"'*`]{0,3} ?(=|:|(?<= )is )[*]{0,2} ?(?=(\\?["'`])([^"'`\\\n]{1,4000})|((?:[a-z]{3,8} ){11,23}[a-z]{3,8}\b|(?:Bearer |Basic |Token )?[^\s"'`,;&()<>[\]{}]{1,4000}))/g;

/** What the earlier steps leave of a value. */
const IS_HIDDEN = /^(hidden\b|(Bearer|Basic)$)/;

function hideNamedValues(text: string, caution: Caution): string {
	let [result, copied] = ['', 0];
	for (const match of text.matchAll(NAMED_VALUE)) {
		const [lead, name, sign, quote = '', quoted, bare] = match;
		const [value, start] = [quoted ?? bare, match.index + lead.length + quote.length];
		const secrecy = caution.secrecyOf(name);
		if (secrecy === 'open' || start < copied || IS_HIDDEN.test(value)) continue;
		const isProse = sign === ':' && quote === '';
		const isCertain = secrecy === 'secret' && sign !== 'is ';
		if (isCertain ? isProse && caution.isRemark(value) : !caution.looksLikeSecret(value, secrecy))
			continue;
		result += text.slice(copied, start) + HIDDEN;
		copied = start + value.length;
	}
	return result + text.slice(copied);
}

/** Such as sk-hynix-quarterly-results in a link. */
const IS_A_SLUG = /^sk(-[a-z]{1,15}|-q?\d{1,4})+$/;

function provesIdentity(kind: string, value: string, caution: Caution): boolean {
	if (caution.goesByPlace) return /[\d=]|[a-z][A-Z]/.test(value) || value.length >= 20;
	const isLogin =
		kind === 'Basic' && /^[ -~]+:[ -~]+$/.test(Buffer.from(value, 'base64').toString());
	return isLogin || caution.looksLikeSecret(value);
}

export function withoutSecretsInText(text: string, caution = IN_DOUBT): string {
	if (text.length < 7) return text;
	const known = text.replace(WELL_KNOWN, (found) =>
		!caution.goesByPlace && IS_A_SLUG.test(found) ? found : HIDDEN,
	);
	const cleaned = cleanUrls(known, caution).replace(
		/\b(Bearer|Basic) ([\w.~+/=-]{7,})/g,
		(whole, kind: string, value: string) =>
			provesIdentity(kind, value, caution) ? `${kind} ${HIDDEN}` : whole,
	);
	return /secret|pass|key|token|auth|pw|cred|seed|phrase|mnemonic|cookie|jwt/i.test(cleaned)
		? hideNamedValues(cleaned, caution)
		: cleaned;
}
