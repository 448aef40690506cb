// Finds out what the columns of a model's table hold. It names them anew every day.
import { inWords } from '../alerts/wording';
import { hasWordOf, meansOneOf, WHOSE } from '../input/columnMeanings';
import { figureOf } from '../input/figure';
import { namesOnlyDebts } from './debts';
import type { AnswerTable } from './table';

/** The places of a quantity and of its worth. */
export interface Amounts {
	quantity?: number;
	value?: number;
}

export interface Columns {
	wallets: number[];
	chain?: number;
	symbol?: number;
	protocol?: number;
	held: Amounts;
	/** For a table with columns such as Supplied and Borrowed side by side. */
	owed: Amounts;
}

const isWallet = meansOneOf(...WHOSE, 'walletName');
const isChain = meansOneOf('chain');
const isProtocol = meansOneOf('protocol');
const isSymbol = meansOneOf('symbol');
const isCoin = meansOneOf('coin', 'currency');

/** What may stand around a word for a coin, as in "Borrowed Assets" and "Token Name". */
const AROUND_A_COIN = /^(borrowed|supplied|debt|collateral) |s?( name| symbol)?$/g;

/** The first that a header fits wins. */
const SYMBOL = [
	(header: string) => isSymbol(header.replace(/ ticker$/, ' symbol')),
	(header: string) => isCoin(header.replace(AROUND_A_COIN, '')),
	meansOneOf('position', 'name'),
];

const YES_OR_NO = /^(yes|no|true|false)$/i;

export const placesIn = ({ held, owed }: Columns): number[] =>
	[held.quantity, held.value, owed.quantity, owed.value].filter((place) => place !== undefined);

export function columnsOf({ headers, rows }: Pick<AnswerTable, 'headers' | 'rows'>): Columns {
	const words = headers.map((header) => inWords(header).toLowerCase());
	const bare = words.map((header) => header.replace(/\(.*\)/, '').trim());
	const placesWhere = (fits: (place: number) => boolean) => [...headers.keys()].filter(fits);
	const figures = headers.map((_, place) => rows.flatMap((cells) => figureOf(cells[place]) ?? []));
	const hasMostlyFigures = (place: number) => figures[place].length * 2 > rows.length;
	const [symbol] = SYMBOL.flatMap((fits) =>
		placesWhere((place) => fits(bare[place]) && !hasMostlyFigures(place)),
	);
	const numeric = placesWhere(
		(place) =>
			place !== symbol &&
			(hasWordOf('amount', words[place]) || hasWordOf('money', words[place])) &&
			!hasWordOf('otherNumber', words[place]),
	)
		// A column such as "Collateral" may hold yes and no.
		.sort((a, b) => Number(figures[b].length > 0) - Number(figures[a].length > 0));
	const isWorth = (place: number) => {
		const inMoney = figures[place].filter(({ unit = '' }) => /^[$€£¥]$/.test(unit));
		return hasWordOf('money', words[place]) || inMoney.length * 2 > figures[place].length;
	};
	const amountsIn = (places: number[]): Amounts => {
		const worths = places.filter(isWorth);
		return {
			quantity: places.find((place) => !isWorth(place)),
			value: worths.find((place) => /usd|\$/.test(words[place])) ?? worths.at(0),
		};
	};
	const isOwed = (place: number) =>
		namesOnlyDebts(headers[place]) && !rows.some((cells) => YES_OR_NO.test(String(cells[place])));
	const [held, owed] = [
		amountsIn(numeric.filter((place) => !isOwed(place))),
		amountsIn(numeric.filter(isOwed)),
	];
	// In "Borrowed, Value", the value is that of the debt.
	const isAllOwed = held.quantity === undefined && owed.quantity !== undefined;
	return {
		wallets: placesWhere((place) => isWallet(bare[place])),
		chain: placesWhere((place) => isChain(bare[place])).at(0),
		symbol,
		protocol: placesWhere((place) => isProtocol(bare[place])).at(0),
		held: isAllOwed ? {} : held,
		owed: isAllOwed ? { ...owed, value: owed.value ?? held.value } : owed,
	};
}
