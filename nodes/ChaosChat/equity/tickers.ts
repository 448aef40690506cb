// Tells a stock's ticker from the other things that a broker writes in that column.
import { symbolIn } from '../../shared/input/symbol';

/** What stands around a ticker of the United States, as in "$AAPL", "NYSE:F" and "F US Equity". */
const DECORATION = /^(\$|(nasdaq|nyse ?(arca|american)?|amex|arca|bats|cboe): ?)| US( Equity)?$/gi;

/** Such as F, BRK.B, RELIANCE.NS and 7203.T. */
const TICKER = /^([A-Z][A-Z\d]{0,4}|[A-Z\d]{1,10}([.-][A-Z]{1,3}){1,2})$/;

const TOTAL =
	/^((grand|sub|account|portfolio|positions?|net|overall)[ -]?)?totals?( (market |account |portfolio )?value)?:?$|^(sum|net (account )?value):?$/i;

/** Fidelity marks the fund that holds an account's cash with asterisks. */
const CASH =
	/^(cash( (&|and) .*| (balance|sweep|reserves?|equivalents?|available|position)| ?\(?[a-z]{3}\)?)?|(usd|total|free|core|settled|uninvested) cash|usd|us dollars?|money market|pending activity|\w+\*{2,3})$/i;

const FOOTNOTE = /^((date )?(generated|downloaded|exported|printed)|as of)\b/i;

export const isTotal = (text: string): boolean => TOTAL.test(text);

export const isCash = (text: string): boolean => CASH.test(text);

export const isFootnote = (text: string): boolean => FOOTNOTE.test(text);

export function tickerIn(written: string): string | undefined {
	const text = symbolIn(written)
		.replace(DECORATION, '')
		// A share's class.
		.replace(/[ /]([A-Z])$/i, '.$1');
	// "Apple" is a name, and APPLE could be another company's ticker.
	if (/^[A-Z][a-z]{2,}$/.test(text)) return undefined;
	return TICKER.test(text.toUpperCase()) ? text.toUpperCase() : undefined;
}
