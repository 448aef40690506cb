// What the equity model is given beside the prompt.
import type { IDataObject, INodeProperties } from 'n8n-workflow';

import type { ChatBody, StockPosition } from '../../shared/chat/stream';
import {
	columnChoice,
	decimalMark,
	listSource,
	optionsOf,
	shownWhen,
} from '../../shared/host/fields';
import type { Item } from '../../shared/host/itemLoop';
import { portfolioId } from '../../shared/host/portfolioLocator';
import { Checks } from '../../shared/input/checks';
import { unpacked } from '../../shared/input/grid';
import { tidy } from '../../shared/input/tidy';
import {
	asBoolean,
	asOneOf,
	asProse,
	asText,
	asUrl,
	isBlank,
	type Reader,
} from '../../shared/input/values';
import { readPositions } from './positions';

export const stockSource = listSource('Stock Positions', 'stockSource', {
	name: 'None',
	value: 'none',
});

const stockList: INodeProperties = {
	displayName: 'Stock List',
	name: 'stockList',
	type: 'string',
	typeOptions: { rows: 4 },
	required: true,
	default: '',
	placeholder: 'e.g. AAPL 10\nMSFT $5,000',
	description:
		"A ticker on each line, with its shares, its value in $ or its weight in %. Or your broker's export, pasted with its header.",
};

const tickerColumn = columnChoice('Ticker', 'tickerColumn', 'Stock');
const sharesColumn = columnChoice('Shares', 'sharesColumn', 'Held', true);
const valueColumn = columnChoice('Value', 'valueColumn', 'Amount', true);
const weightColumn = columnChoice('Weight', 'weightColumn', 'Target', true);

const weightUnit: INodeProperties = {
	displayName: 'Weights Are In',
	name: 'weightUnit',
	type: 'options',
	options: [
		{ name: 'Percent', value: 'percent', description: 'Such as 25 for a quarter' },
		{ name: 'Fractions', value: 'fractions', description: 'Such as 0.25 for a quarter' },
	],
	default: 'percent',
	description:
		'For a list whose weights have no % sign. Either way, Chaos is sent 25 for a quarter.',
};

const skipsOthers: INodeProperties = {
	displayName: 'Skip Rows With No Ticker',
	name: 'skipRowsWithNoTicker',
	type: 'boolean',
	default: false,
	description:
		'Whether to leave out bonds, options and the like with a warning, instead of stopping',
};

const storedPortfolio: INodeProperties = {
	...portfolioId,
	displayName: 'Stored Portfolio',
	required: false,
	description: 'A portfolio that you keep at Chaos, for the model to analyze',
};

const researchUrls: INodeProperties = {
	displayName: 'Research URLs',
	name: 'contextUrls',
	type: 'string',
	typeOptions: { rows: 2 },
	default: '',
	placeholder: 'e.g. https://example.com/annual-report',
	description: 'Pages for Chaos to use in its research, one on each line',
};

export const equityFields = [stockSource, ...shownWhen({ stockSource: ['list'] }, stockList)];

export const equityOptions = [
	...shownWhen({ '/model': ['equity'] }, researchUrls, storedPortfolio),
	...shownWhen(
		{ '/stockSource': ['list', 'items'] },
		tickerColumn,
		sharesColumn,
		valueColumn,
		weightColumn,
		decimalMark,
		weightUnit,
		skipsOthers,
	),
];

/** A comma separates only before a space or the next address, as one may be part of a URL. */
const asUrls: Reader<string[]> = (value, label) => {
	const urls = [unpacked(value, label)]
		.flat()
		.filter((entry) => !isBlank(entry))
		.flatMap((entry) => tidy(asProse(entry, label)).split(/[,;]?\s+|[,;](?=https?:\/\/|$)/))
		.filter(Boolean);
	return [...new Set(urls.map((url, index) => asUrl(url, `${label}, entry ${index + 1}`)))];
};

/** Extract From File cannot read a CSV with a title as rows, but can hand on its text. */
function listIn(items: IDataObject[], checks: Checks): unknown {
	const [first = {}] = items;
	const [text, ...others] = Object.values(first);
	if (items.length === 1 && others.length === 0 && typeof text === 'string') return text;
	if (items.some((item) => !isBlank(item[''])))
		checks.warn(
			"'Input' has a column with no name, so Extract From File may have lost others. Choose its operation 'Extract From Text File'.",
		);
	return items;
}

function positionsOf({ parameters, checks, allInput }: Item): StockPosition[] | undefined {
	const source = parameters.read(stockSource, asOneOf(['none', 'list', 'items']));
	if (source === 'none') return undefined;
	const options = parameters.within(optionsOf());
	const settings = {
		columns: {
			ticker: options.maybe(tickerColumn, asText),
			quantity: options.maybe(sharesColumn, asText),
			value_usd: options.maybe(valueColumn, asText),
			weight_pct: options.maybe(weightColumn, asText),
		},
		decimalMark: options.maybe(decimalMark, asOneOf(['.', ','])),
		weightUnit: options.maybe(weightUnit, asOneOf(['percent', 'fractions'])),
		skipsOthers: options.maybe(skipsOthers, asBoolean),
		// Version 1 of the node is lenient only for the sake of what it did before.
		checks: new Checks(true, checks.warn),
	};
	const read: Reader<StockPosition[]> = (list, label) => readPositions(list, label, settings);
	return source === 'items'
		? read(listIn(allInput(), checks), 'Input')
		: parameters.read(stockList, read);
}

export function readEquityFields(item: Item): Partial<ChatBody> {
	const options = item.parameters.within(optionsOf());
	return {
		stock_positions: positionsOf(item),
		portfolio_id: options.ifAdded(storedPortfolio, asText),
		context_urls: options.maybe(researchUrls, asUrls),
	};
}
