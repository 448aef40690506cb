// A key or a secret is often copied together with what stands around it in a request or a file.
import { tidy } from '../input/tidy';

const IN_QUOTES = /^(?:"([^]*)"|'([^]*)'|`([^]*)`|[“„]([^]*)[”“]|‘([^]*)’)[,;]?$/;
const BEARER = /^bearer(?:\s+|$)([^]*)/i;

/** Only sure names. With any name, the secret "k3Jd…:1" would also be accepted as "1". */
const HEADER = /^(?:authorization:|(?:x(?:-[a-z\d]+)+|api-?key):(?=\s))([^]*)/i;

function inside(text: string, ownHeader: string | undefined): string | undefined {
	const [name, ...value] = text.split(':');
	if (value.length > 0 && name.toLowerCase() === ownHeader?.toLowerCase()) return value.join(':');
	const match = IN_QUOTES.exec(text) ?? HEADER.exec(text) ?? BEARER.exec(text);
	return match?.slice(1).join('');
}

/**
 * The text as pasted, and what is left as each quote, header name or "Bearer" is taken off. The last
 * has no white space either, and may be empty.
 * @param ownHeader in which the sender sends the secret
 */
export function unwrappings(pasted: string, ownHeader?: string): string[] {
	const forms = [pasted];
	let text: string | undefined = pasted;
	for (; text !== undefined; text = inside(text, ownHeader)) forms.push((text = tidy(text)));
	const bare = forms[forms.length - 1].replace(/\s/g, '');
	// Around nothing, no further form may be accepted: anyone could guess "Bearer".
	return bare === '' ? [pasted, tidy(pasted), bare] : [...forms, bare];
}

export const unwrapped = (pasted: unknown): string => unwrappings(String(pasted ?? '')).pop() ?? '';
