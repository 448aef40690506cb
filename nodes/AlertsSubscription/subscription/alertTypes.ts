// One row per alert that Chaos documents. Its field values are examples, not full sets.
import type { INodeProperties } from 'n8n-workflow';

import { chainField, openChoice } from '../../shared/host/fields';
import { readAddress } from '../../shared/input/address';
import { readChain } from '../../shared/input/chains';
import {
	asAmount,
	asKeyword,
	asPercent,
	asText,
	asWholeNumber,
	isBlank,
	refuse,
	type Reader,
} from '../../shared/input/values';
import { isRecord, type JsonRecord } from '../../shared/json';
import { readAsset } from './values/asset';
import { conditionAmong } from './values/conditions';
import { readAmount, readChange, readDays, readThreshold } from './values/numbers';
import { doubt, type Reading } from './values/reading';

export interface AlertField {
	form: INodeProperties;
	/** The name in Chaos's alert object. */
	key: string;
	/** Gives the value, or several of the alert's fields. */
	read(value: unknown, label: string, reading: Reading): string | number | JsonRecord;
	/** With nothing tidied or doubted: for what Chaos gives back, and for the form of older versions. */
	readAsTyped?: Reader<string | number>;
}

type Readers = Pick<AlertField, 'read' | 'readAsTyped'>;

const SYMBOL: Readers = { read: readAsset, readAsTyped: asText };
const AMOUNT: Readers = { read: readAmount, readAsTyped: asAmount };
const CHANGE: Readers = { read: readChange, readAsTyped: asPercent };
const THRESHOLD: Readers = { read: readThreshold, readAsTyped: asPercent };
const DAYS: Readers = { read: readDays, readAsTyped: asWholeNumber(1) };

export interface AlertType {
	name: string;
	value: string;
	description: string;
	/** Chaos's alert_type. */
	kind: string;
	fields: AlertField[];
	/** The key of its number. No other type has that key, so it tells the types apart. */
	numberKey: string;
}

const camelCase = (key: string) =>
	key.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

/** Numbers are typed as text too: a number box would start at 0 and refuse "$4,000". */
function typed(displayName: string, key: string, readers: Readers, example: string): AlertField {
	const name = camelCase(key);
	const placeholder = `e.g. ${example}`;
	return {
		key,
		...readers,
		form: { displayName, name, type: 'string', required: true, default: '', placeholder },
	};
}

function chosen(displayName: string, key: string, choices: Record<string, string>): AlertField {
	const options = Object.entries(choices).map(([name, value]) => ({ name, value }));
	const form = { displayName, name: camelCase(key), options, default: options[0].value };
	return { key, read: asKeyword, form: openChoice({ ...form, type: 'options' }) };
}

const whichWay = (
	displayName: string,
	key: string,
	choices: Record<string, string>,
): AlertField => ({
	...chosen(displayName, key, choices),
	read: conditionAmong(Object.values(choices)),
	readAsTyped: asKeyword,
});

function asWatchedWallet(value: unknown, label: string, { checks }: Reading): JsonRecord {
	const { address: wallet, chain = 'ethereum' } = readAddress(value, label, checks);
	if (chain === 'ethereum') return { wallet };
	checks.warn(
		`This wallet is on ${chain}, and Chaos documents no chain for a Dormant Wallet alert. Check that it watches the right one.`,
	);
	// Version 1 sent no chain, and Chaos may refuse a field that it does not know.
	return checks.isStrict || wallet !== String(value).trim() ? { wallet, chain } : { wallet };
}

const asset = typed('Asset', 'asset', SYMBOL, 'ETH');
const chain: AlertField = {
	key: 'chain',
	read: (value, label, { checks }) => readChain(value, label, checks),
	form: chainField,
};

export const ALERT_TYPES: AlertType[] = [
	{
		name: 'Price Target',
		value: 'priceTarget',
		description: 'A price crosses a level',
		kind: 'price_change',
		numberKey: 'target_price',
		fields: [
			asset,
			whichWay('Condition', 'condition', { Above: 'above', Below: 'below' }),
			typed('Target Price', 'target_price', AMOUNT, '3,000'),
		],
	},
	{
		name: 'Price Percent Change',
		value: 'pricePercent',
		description: 'A price moves by a percentage',
		kind: 'price_change',
		numberKey: 'change_percent',
		fields: [
			asset,
			whichWay('Direction', 'direction', { Down: 'down', Up: 'up' }),
			typed('Change (%)', 'change_percent', CHANGE, '10'),
		],
	},
	{
		name: 'Volume Spike',
		value: 'volume',
		description: 'Trading volume jumps',
		kind: 'volume',
		numberKey: 'threshold_percent',
		fields: [
			asset,
			typed('Threshold (%)', 'threshold_percent', THRESHOLD, '200'),
			// Not lower-cased: 1M need not mean 1m.
			{ ...chosen('Time Window', 'time_window', { '1 Hour': '1h' }), read: asText },
		],
	},
	{
		name: 'Dormant Wallet',
		value: 'dormantWallet',
		description: 'Watch a wallet that has been idle',
		kind: 'dormant_wallet',
		numberKey: 'dormant_days',
		fields: [
			typed(
				'Wallet Address',
				'wallet',
				{ read: asWatchedWallet },
				'0x…, name.eth or an explorer link',
			),
			typed('Dormant Days', 'dormant_days', DAYS, '90'),
		],
	},
	{
		name: 'Whale Watch',
		value: 'whaleWatch',
		description: 'A large wallet moves funds',
		kind: 'whale_watch',
		numberKey: 'min_balance',
		fields: [
			chain,
			typed('Minimum Balance', 'min_balance', AMOUNT, '1,000,000'),
			chosen('Profit Type', 'profit_type', { Realized: 'realized', Unrealized: 'unrealized' }),
		],
	},
	{
		name: 'Token Transfer',
		value: 'tokenTransfer',
		description: 'A large amount of a token moves',
		kind: 'token_transfer',
		numberKey: 'min_amount',
		fields: [
			typed('Token Symbol', 'symbol', SYMBOL, 'USDC'),
			typed('Minimum Amount', 'min_amount', AMOUNT, '1,000,000'),
			chain,
		],
	},
];

/** Every field of every type, once. */
export const ALERT_FIELDS = [...new Set(ALERT_TYPES.flatMap(({ fields }) => fields))];

/** The part of an alert that one field gives. */
export function readField(
	{ key, read }: AlertField,
	given: unknown,
	label: string,
	reading: Reading,
): JsonRecord {
	const value = read(given, label, reading);
	return typeof value === 'object' ? value : { [key]: value };
}

/** Joins what the fields gave. A percentage's sign gives a direction too. */
export function joined(parts: JsonRecord[], label: string): JsonRecord {
	const directions = new Set(parts.flatMap(({ direction }) => direction ?? []));
	if (directions.size > 1) {
		refuse(
			label,
			'says both up and down',
			undefined,
			'Leave out the sign, or change the direction.',
		);
	}
	return Object.fromEntries(parts.flatMap((part) => Object.entries(part)));
}

export function checked(alert: JsonRecord, label: string, reading: Reading): JsonRecord {
	if (alert.direction === 'down' && Number(alert.change_percent) >= 100) {
		const advice = 'No price falls that far, so it would never alert.';
		doubt(reading, label, 'is a fall of 100% or more', undefined, advice);
	}
	return alert;
}

/** Undefined for an alert that has no form. */
export const typeOf = (alert: JsonRecord): AlertType | undefined =>
	ALERT_TYPES.find(
		({ kind, numberKey }) => kind === alert.alert_type && !isBlank(alert[numberKey]),
	);

/** ASSUMED: that a subscription holds its alert as it was sent. Undefined if it does not. */
export const alertOf = ({ alert, alertType }: JsonRecord): JsonRecord | undefined =>
	isRecord(alert) ? { ...(alertType ? { alert_type: alertType } : {}), ...alert } : undefined;
