import { randomUUID } from 'node:crypto';

import type { TimeLimits } from '../shared/api/exchange';
import { chainField } from '../shared/host/fields';
import type { Item } from '../shared/host/itemLoop';
import { readChain } from '../shared/input/chains';
import type { Parameters } from '../shared/input/parameters';
import { asOneOf, asProse, asRecord, asSeconds, asText, type Reader } from '../shared/input/values';
import { readWallet, type Wallet } from '../shared/input/wallet';
import { readWalletList } from '../shared/input/walletList';
import { at, type Json } from '../shared/json';
import * as fields from './fields';

export interface ChatBody {
	model: string;
	query: string;
	user_id: string;
	session_id: string;
	wallets?: Wallet[];
}

/** Chaos's only raw example shows WALLET_MODEL. ASK_MODEL is assumed by analogy. */
const MODELS = { wallet: 'WALLET_MODEL', ask: 'ASK_MODEL' };

function readWallets({ parameters, checks, allInput }: Item): Wallet[] {
	const defaultChain = parameters.read(fields.defaultChain, (value, label) =>
		readChain(value, label, checks),
	);
	const source = parameters.read(fields.walletSource, asText);
	if (source === 'form') {
		const rows = parameters.read(fields.wallets, (form) =>
			[at(form as Json, 'wallet') ?? []].flat(),
		);
		return rows.map((row, index) => {
			// The form always holds a chain, so its default gives way to what the address says.
			const chain = at(row, 'chain');
			const stated = chain === chainField.default ? [] : [chain];
			return readWallet(at(row, 'address'), stated, `Wallet ${index + 1}`, defaultChain, checks);
		});
	}
	const options = parameters.within(fields.options);
	const addressColumn = options.maybe(fields.addressColumn, asText);
	const chainColumn = options.maybe(fields.chainColumn, asText);
	const read: Reader<Wallet[]> = (list, label) =>
		readWalletList(list, label, { defaultChain, addressColumn, chainColumn, checks });
	return source === 'items' ? read(allInput(), 'Input') : parameters.read(fields.walletList, read);
}

export function givenSessionId(parameters: Parameters): string | undefined {
	return parameters.within(fields.options).maybe(fields.sessionId, asText);
}

export function readBody(item: Item): ChatBody {
	const { parameters } = item;
	const model = parameters.read(fields.model, asOneOf(['wallet', 'ask', 'custom']));
	const wallets = model === 'ask' ? [] : readWallets(item);
	return {
		model: model === 'custom' ? parameters.read(fields.customModel, asText) : MODELS[model],
		query: parameters.read(fields.prompt, asProse),
		user_id:
			parameters.within(fields.options).maybe(fields.userId, asText) ?? fields.userId.default,
		session_id: givenSessionId(parameters) ?? randomUUID(),
		...(wallets.length > 0 && { wallets }),
	};
}

/** A null takes a field out, so that one can be renamed. */
export function withExtraFields(body: ChatBody, options: Parameters): object {
	const all = Object.entries({ ...body, ...options.maybe(fields.extraBody, asRecord) });
	return Object.fromEntries(all.filter(([, value]) => value !== null));
}

export function readTimeLimits(options: Parameters): TimeLimits {
	const { timeout, totalTimeout } = fields;
	return {
		silenceSeconds: options.maybe(timeout, asSeconds) ?? timeout.default,
		totalSeconds: options.maybe(totalTimeout, asSeconds) ?? totalTimeout.default,
		advice: `For a heavy question, raise '${timeout.displayName}' or '${totalTimeout.displayName}' in the options.`,
	};
}
