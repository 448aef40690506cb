// The one table of what columns mean. Lists, Chaos's answers and Watch all find their columns by it.
import { splitIntoWords } from '../text';
import { nameKey } from './grid';

/** The usual headers of each meaning, and then rarer ones. Letter case and punctuation do not count. */
const HEADERS = {
	address: [
		'Wallet Address, Address',
		'Addresses, Holder Address, Account Address, Owner Address, Public Address, Safe Address',
	],
	wallet: ['Wallet'],
	account: ['Account'],
	owner: ['Owner, Holder, Wallets'],
	ens: ['ENS, ENS Name'],
	walletName: [
		'Wallet Name, Wallet Label, Account Name, Account Label, Safe Name, Safe Label',
		'Wallet ID, Account ID, Owner Name, Owner Label, Owner ID, Holder Name, Holder Label, Holder ID',
	],
	label: ['Label, Nickname, Alias'],
	name: ['Name'],
	chain: [
		'Chain, Network, Blockchain',
		'Chains, Networks, Chain Name, Network Name, Blockchain Name, Chain ID, Network ID, Blockchain ID',
	],
	protocol: ['Protocol, Platform', 'Project, App, Venue, Location, Held In'],
	market: ['Exchange, Market, Pool, Pool Meta, Vault, Product, Item'],
	pair: ['Pair'],
	position: ['Position', 'Positions, Holding, Holdings, Names'],

	symbol: ['Symbol, Ticker', 'Token Symbol, Asset Symbol, Coin Symbol'],
	coin: ['Asset, Token, Coin', 'Cryptocurrency, Crypto'],
	currency: ['Currency'],
	stockSymbol: ['Ticker Symbol, Stock Symbol, Symbol/CUSIP'],
	stock: ['Stock, Instrument, Security, Asset'],

	quantity: [
		'Quantity, Qty, Amount, Balance',
		'Holdings, Units, Shares, Total Balance, Token Balance',
	],
	shares: [
		'Shares, Quantity, Qty, Number of Shares, No. of Shares, Shares Held',
		'Units, Position',
	],
	worth: [
		'Market Value, Market Value $, Mkt Val, Mkt Value, Current Value, Position Value',
		'Value, Value $, Value_USD, Total Value, Equity',
	],
	weight: [
		'Weight, Weight %, Weight_pct, Allocation, Allocation %',
		'% of Account, % of Acct, Percent of Account, % of Portfolio, Percent of Portfolio, Portfolio %, Percent of NAV, Percent, %',
	],
	purchasePrice: [
		'Purchase Price, Buy Price, Avg Buy Price, Average Buy Price, Avg Price, Average Price, Avg Cost, Average Cost, Entry Price, Unit Cost',
	],
	purchaseDate: [
		'Purchase Date, Buy Date, Date Acquired, Acquired, Acquisition Date, Date Bought, Bought On',
	],
	healthFactor: ['Health Factor', 'HF, Health'],

	alertType: ['Alert Type', 'Type'],
	condition: ['Condition, Above/Below, Above or Below', 'When, Trigger, Rule, Alert'],
	direction: ['Direction'],
	targetPrice: [
		'Target Price, Price Target, Alert Price, Trigger Price, Target',
		'Level, Threshold, Limit',
		'Price, Value',
	],
	above: ['Above, Price Above, Alert Above'],
	below: ['Below, Price Below, Alert Below'],
	changePercent: ['Change %, Change Percent, Percent Change, % Change, Change, Percent'],
	thresholdPercent: ['Threshold %, Threshold Percent'],
	timeWindow: ['Time Window, Window'],
	dormantDays: ['Dormant Days'],
	minimumBalance: ['Minimum Balance, Min Balance'],
	profitType: ['Profit Type'],
	minimumAmount: ['Minimum Amount, Min Amount'],
};

/** Words that give a meaning to any header which has them, for columns that nobody chose for us. */
const WORDS = {
	amount:
		/\b(quantity|qty|amount|amt|count|balance|bal|holdings?|held|units|tokens|coins|size|supplied|deposited|staked|collateral|borrowed|debt|owed)\b/,
	money: /\b(value|worth|usd|eur|gbp|dollars?)\b|[$€£]/,
	/** A number that is neither what is held nor its worth. */
	otherNumber:
		/%|\b(price|cost|basis|change|24h|7d|apy|apr|rate|ratio|factor|pnl|p&l|gain|profit|share|weight|allocation|limit|power|available|previous|yesterday|target|suggested|cap|tvl|volume|raw|wei)\b/,
	/** Its digits are a name, and no amount. */
	id: /\b(id|sku|code)$/,
	/** It changes while the row stays the same row. */
	passing:
		/\b(status|state|risk|level|rating|trend|notes?|comments?|description|summary|message|msg|text|warning|error|notices|advice|action|recommendation|date|time|timestamp|timezone|updated|at|as of|day|week|month|year|image|logo|icon|url|unfinished|(session|request|execution|trace|run) id|row number|table title)\b/,
	/** It may tell rows apart, but more often judges the value. */
	judgement:
		/\b(severity|zone|signal|outlook|sentiment|predictions?|assessment|verdict|health|safety|remarks?|reason|alert|hash|link)\b/,
};

export type Meaning = keyof typeof HEADERS;

export const WHOSE: Meaning[] = ['address', 'wallet', 'account', 'owner'];

/** In groups, of which an earlier one wins. */
export const headerGroupsOf = (...meanings: Meaning[]): string[][] =>
	meanings.flatMap((meaning) => HEADERS[meaning].map((group) => group.split(', ')));

export const allHeadersOf = (...meanings: Meaning[]): string[] =>
	headerGroupsOf(...meanings).flat();

export const usualHeadersOf = (...meanings: Meaning[]): string[] =>
	meanings.flatMap((meaning) => headerGroupsOf(meaning)[0]);

/** @returns a test of a whole header */
export function meansOneOf(...meanings: Meaning[]): (header: string) => boolean {
	const keys = new Set(allHeadersOf(...meanings).map(nameKey));
	return (header) => keys.has(nameKey(header));
}

/** @returns a test that also takes "Borrowed Asset" and "market.chain" by their last word */
export function endsInOneOf(...meanings: Meaning[]): (header: string) => boolean {
	const means = meansOneOf(...meanings);
	return (header) => means(header) || means(splitIntoWords(header).replace(/^.* /, ''));
}

export const hasWordOf = (meaning: keyof typeof WORDS, header: string): boolean =>
	WORDS[meaning].test(splitIntoWords(header));
