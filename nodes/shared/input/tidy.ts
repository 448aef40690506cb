/** Trims, including the invisible characters that copying from a page brings along. */
export function tidy(text: string): string {
	return text.replace(/[\u200B\u200E\u200F\u2060\uFEFF]/g, '').trim();
}
