import { isRecord } from '../json';
import { looksLikeAddress } from './address';
import { knownChain } from './chains';
import type { Checks } from './checks';
import { allHeadersOf, usualHeadersOf } from './columnMeanings';
import { checkSize, nameKey, unpacked, type Row } from './grid';
import {
	candidatesFor,
	howToChoose,
	isTurnedOff,
	placeOf,
	readTable,
	refuseMissing,
	type Column,
	type Table,
} from './table';
import { isBlank, refuse } from './values';
import { readWallet, withName, type Wallet } from './wallet';
import { hasAddress, readLine } from './walletLine';

const ADDRESS: Column = {
	title: 'Address',
	names: [allHeadersOf('address'), allHeadersOf('wallet', 'account', 'owner'), allHeadersOf('ens')],
	formerNames: ['address', 'walletAddress', 'wallet'],
};

const CHAIN: Column = {
	title: 'Chain',
	names: [allHeadersOf('chain')],
	formerNames: ['chain', 'network'],
};

const NAME_HEADERS = [
	usualHeadersOf('walletName', 'name', 'label'),
	usualHeadersOf('wallet', 'account'),
];

export interface WalletListSettings {
	defaultChain: string;
	addressColumn?: string;
	chainColumn?: string;
	keepsNames?: boolean;
	checks: Checks;
}

/** Every column that names the chain. A row's cells in them must agree. */
function chainPlaces(table: Table, column: Column, addressPlace: number, checks: Checks): number[] {
	const places = [...new Set(candidatesFor(table, column, checks).flat())];
	if (places.length > 0 || isTurnedOff(column)) return places;
	if (column.chosen) refuseMissing(table, column);
	const holdsChains = (place: number) =>
		table.rows.some(
			({ cells }) =>
				/^[a-z ]{4,30}$/i.test(String(cells[place] ?? '')) && knownChain(String(cells[place])),
		);
	const suspect = table.headers.findIndex(
		(header, place) =>
			place !== addressPlace && (/chain|network/i.test(header) || holdsChains(place)),
	);
	if (suspect !== -1) {
		checks.doubt(
			table.label,
			'has a column that may name the chain',
			table.headers[suspect],
			`${howToChoose(column)}, or write "none" there.`,
		);
	}
	return [];
}

function readHeaderless(
	table: Table,
	address: Column,
	{ defaultChain, checks }: WalletListSettings,
): Wallet[] {
	const { label, rows, grid } = table;
	const first = rows.findIndex(({ cells }) => hasAddress(cells));
	const above = first === -1 ? rows : rows.slice(0, first);
	const hasOwnHeader = above.some(
		({ cells }) => cells.filter((cell) => !isBlank(cell)).length > (grid.hasNames ? 0 : 1),
	);
	if (address.chosen || hasOwnHeader) refuseMissing(table, address);
	if (first > 0)
		checks.warn(
			`'${label}': row ${rows[first - 1].number} has no address, and was taken as a title.`,
		);
	return rows
		.slice(Math.max(first, 0))
		.flatMap(({ number, cells }) =>
			readLine(cells, `${label}, row ${number}`, defaultChain, checks),
		);
}

function readRows(value: unknown, label: string, settings: WalletListSettings): Wallet[] {
	const { defaultChain, checks } = settings;
	const address = { ...ADDRESS, chosen: settings.addressColumn };
	const chain = { ...CHAIN, chosen: settings.chainColumn };
	// A file's name in a title looks like an ENS name, so only a long word counts here.
	const isData = ({ cells }: Row) => hasAddress(cells) && /\w{25}|\.eth\b/.test(cells.join(' '));
	const table = readTable(value, label, [address, chain], isData);
	const isLoose =
		table.headers.length === 0 || (table.headers.length === 1 && !table.grid.hasNames);
	if (isLoose)
		return readHeaderless(table, table.headers.length === 0 ? address : ADDRESS, settings);
	const place = placeOf(table, address, checks) ?? refuseMissing(table, address);
	// Rows that are JSON need not all call the address by one name.
	const fallbacks = candidatesFor(table, address, checks).flat();
	const places = chainPlaces(table, chain, place, checks);
	const [namePlace] = NAME_HEADERS.flatMap((names) =>
		table.headers.flatMap((header, each) =>
			each !== place && names.map(nameKey).includes(nameKey(header)) ? each : [],
		),
	);
	return table.rows.flatMap(({ number, cells }) => {
		const cell = fallbacks.map((each) => cells[each]).find((each) => each !== undefined);
		// Version 1 passed over a header, so its lines need not follow theirs.
		if (
			!checks.isStrict &&
			!table.grid.hasNames &&
			!looksLikeAddress(String(cell ?? '')) &&
			hasAddress(cells)
		) {
			return readLine(cells, `${label}, row ${number}`, defaultChain, checks);
		}
		const stated = places.map((each) => cells[each]);
		if (![cell, ...stated].every(isBlank))
			return withName(
				readWallet(cell, stated, `${label}, row ${number}`, defaultChain, checks),
				cells[namePlace],
			);
		checks.warn(`'${label}': row ${number} has no address, and was skipped.`);
		return [];
	});
}

export function readWalletList(
	value: unknown,
	label: string,
	settings: WalletListSettings,
): Wallet[] {
	const entries = [unpacked(value, label)].flat();
	checkSize(label, entries.length);
	// An array may mix plain addresses with rows.
	const isMixed =
		entries.some(isRecord) && entries.some((entry) => typeof entry === 'string' && !isBlank(entry));
	const wallets = isMixed
		? entries.flatMap((entry, index) =>
				isRecord(entry) && Object.values(entry).every(isBlank)
					? []
					: readRows([entry], `${label}, entry ${index + 1}`, settings),
			)
		: readRows(entries, label, settings);
	// A question about nobody's wallet would get a plausible, wrong answer.
	if (wallets.length === 0)
		refuse(
			label,
			'has no wallets',
			undefined,
			'Give at least one address. If it is a file, put Extract From File before this node.',
		);
	const keyOf = ({ chain, address }: Wallet) =>
		`${chain} ${address.startsWith('0x') ? address.toLowerCase() : address}`;
	const seen = new Set<string>();
	const distinct = wallets.filter((wallet) => !seen.has(keyOf(wallet)) && seen.add(keyOf(wallet)));
	return settings.keepsNames
		? distinct
		: distinct.map(({ address, chain }) => ({ address, chain }));
}
