// A row's quantity and worth. What is not plainly one of them is null, and never 0.
import {
	figureOf,
	isRounded,
	readingWith,
	readNumber,
	type DecimalMark,
	type Figure,
} from '../input/figure';
import type { Cell } from '../input/grid';
import { clipped } from '../text';
import { FOREIGN_MONEY } from '../input/money';
import { textOfCell } from './table';

export interface Amount {
	value: number | null;
	asWritten: string | null;
	isRounded: boolean;
	warning?: string;
}

const COUNTS_COINS = /^(tokens?|coins?|units?|shares?|shs)$/i;

function amountOf(noun: string, written: string, figure: Figure | undefined): Amount {
	if (!figure || !Number.isFinite(figure.value)) {
		const warning =
			written === ''
				? `No ${noun} was given.`
				: `The ${noun} "${clipped(written, 60)}" could not be read.`;
		return { value: null, asWritten: written || null, isRounded: false, warning };
	}
	return {
		value: figure.value,
		asWritten: written,
		isRounded: isRounded(figure),
		warning: figure.isBound ? `The ${noun} was given only as ${written}.` : undefined,
	};
}

/** The coin in "2.5 ETH". */
export const coinIn = (cell: Cell): string | undefined => {
	const unit = figureOf(cell)?.unit;
	return unit !== undefined && /^\p{L}./u.test(unit) && !COUNTS_COINS.test(unit) ? unit : undefined;
};

export function quantityOf(cell: Cell, symbol: string, mark: DecimalMark): Amount {
	const written = textOfCell(cell);
	const figure = readingWith(readNumber(typeof cell === 'string' ? written : cell, symbol), mark);
	const unit = figure?.unit ?? symbol;
	const isOfCoin = unit.toLowerCase() === symbol.toLowerCase() || COUNTS_COINS.test(unit);
	return amountOf('quantity', written, isOfCoin ? figure : undefined);
}

export function valueOf(cell: Cell, header: string, mark: DecimalMark): Amount {
	const figure = figureOf(cell, mark);
	const isInDollars =
		figure?.unit === undefined ? !FOREIGN_MONEY.test(header) : figure.unit === '$';
	return amountOf('value in dollars', textOfCell(cell), isInDollars ? figure : undefined);
}

/** The worth in "2.5 ETH ($7,500)". */
export const worthBeside = (cell: Cell): string | undefined =>
	/\s\(([~≈<]?\s?-?\$[^()]+)\)$/.exec(textOfCell(cell))?.[1];
