const WITH_NAME = /^(.+?)(?:\s*[([](.+)[)\]]|\s+[-–—|]\s+(.+))$/;

/** One word with capitals beyond its first letter, as ETH and stETH have and Ether has not. */
const looksLikeSymbol = (text: string): boolean =>
	/^\S+$/.test(text) && /.\p{Lu}|^\p{Lu}$/u.test(text);

/** Both "BTC (Bitcoin)" and "Bitcoin (BTC)" give BTC. Any other text stays as it is. */
export function symbolIn(text: string): string {
	const [, first, bracketed, afterDash] = (text.length <= 100 && WITH_NAME.exec(text)) || [];
	if (first === undefined) return text;
	// A stranger's token called "Claim at example.com (USDC)" must not pass for USDC.
	if (/\s/.test(first) && /\.\p{L}|[/:]/u.test(first)) return text;
	const second = (bracketed ?? afterDash).trim();
	// In "Lido stETH (v2)", the name in front says more than the brackets do.
	return [first, second].find(looksLikeSymbol) ?? (/\s/.test(first) ? text : first);
}
