// The fields in which a node is given wallets.
import type { INodeProperties } from 'n8n-workflow';

import { readChain } from '../input/chains';
import { asText, type Reader } from '../input/values';
import { readWallet, withName, type Wallet } from '../input/wallet';
import { readWalletList } from '../input/walletList';
import { at, type Json } from '../json';
import { chainField, columnChoice, listSource, optionsOf, shownWhen } from './fields';
import type { Item } from './itemLoop';

export const walletSource = listSource('Wallet Source', 'walletSource');

const walletRows = (...more: INodeProperties[]): INodeProperties => ({
	displayName: 'Wallets',
	name: 'wallets',
	type: 'fixedCollection',
	typeOptions: { multipleValues: true },
	placeholder: 'Add Wallet',
	default: {},
	options: [
		{
			displayName: 'Wallet',
			name: 'wallet',
			values: [
				{
					displayName: 'Address',
					name: 'address',
					type: 'string',
					default: '',
					placeholder: 'e.g. 0x…, name.eth or an explorer link',
				},
				chainField,
				...more,
			],
		},
	],
});

const walletList: INodeProperties = {
	displayName: 'Wallet List',
	name: 'walletList',
	type: 'string',
	typeOptions: { rows: 3 },
	required: true,
	default: '',
	placeholder: 'e.g. 0x1234…abcd, arbitrum',
	description:
		'One address per line with an optional chain, cells or CSV pasted with their header, or rows from an earlier node',
};

const defaultChain: INodeProperties = {
	...chainField,
	displayName: 'Default Chain',
	name: 'defaultChain',
	hint: 'For entries that name no chain',
};

const addressColumn = columnChoice('Address', 'addressColumn', 'Holder');
const chainColumn = columnChoice('Chain', 'chainColumn', 'Network', true);

export const walletColumnOptions = shownWhen(
	{ '/walletSource': ['list', 'items'] },
	addressColumn,
	chainColumn,
);

/** @param more further fields of a wallet that is entered in the form */
export const walletFields = (...more: INodeProperties[]): INodeProperties[] => [
	walletSource,
	...shownWhen({ walletSource: ['form'] }, walletRows(...more)),
	...shownWhen({ walletSource: ['list'] }, walletList),
	...shownWhen({ walletSource: ['list', 'items'] }, defaultChain),
];

export function readWallets({ parameters, checks, allInput }: Item, keepsNames = false): Wallet[] {
	const usualChain = parameters.read(defaultChain, (value, label) =>
		readChain(value, label, checks),
	);
	const source = parameters.read(walletSource, asText);
	if (source === 'form') {
		const rows = parameters.read(walletRows(), (form) => [at(form as Json, 'wallet') ?? []].flat());
		return rows.map((row, index) => {
			// The form always holds a chain, so its default gives way to what the address says.
			const chain = at(row, 'chain');
			const stated = chain === chainField.default ? [] : [chain];
			const wallet = readWallet(
				at(row, 'address'),
				stated,
				`Wallet ${index + 1}`,
				usualChain,
				checks,
			);
			return keepsNames ? withName(wallet, at(row, 'name')) : wallet;
		});
	}
	const options = parameters.within(optionsOf());
	const settings = {
		defaultChain: usualChain,
		addressColumn: options.maybe(addressColumn, asText),
		chainColumn: options.maybe(chainColumn, asText),
		checks,
	};
	const read: Reader<Wallet[]> = (list, label) =>
		readWalletList(list, label, { ...settings, keepsNames });
	return source === 'items' ? read(allInput(), 'Input') : parameters.read(walletList, read);
}
