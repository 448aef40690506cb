/** Trims, including the invisible characters that copying from a page brings along. */
export function tidy(text: string): string {
	return text.replace(/[\u200B\u200E\u200F\u2060\uFEFF]/g, '').trim();
}

/** An East Asian keyboard types full-width forms, such as "３，０００". NFKC would also turn "10²" into 102. */
export const narrowed = (text: string): string =>
	text.replace(/[\uFF01-\uFF5E\u3000]/g, (wide) => wide.normalize('NFKC'));
