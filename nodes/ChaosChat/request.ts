import { randomUUID } from 'node:crypto';

import type { TimeLimits } from '../shared/api/exchange';
import { at, type Json } from '../shared/json';
import type { Parameters } from '../shared/input/parameters';
import { asKeyword, asOneOf, asProse, asRecord, asSeconds, asText } from '../shared/input/values';
import * as fields from './fields';
import { readWalletList, readWalletRow, type Wallet } from './wallets';

export interface ChatBody {
	model: string;
	query: string;
	user_id: string;
	session_id: string;
	wallets?: Wallet[];
}

/** Chaos's only raw example shows WALLET_MODEL. ASK_MODEL is assumed by analogy. */
const MODELS = { wallet: 'WALLET_MODEL', ask: 'ASK_MODEL' };

function readWallets(parameters: Parameters): Wallet[] {
	const chain = parameters.read(fields.defaultChain, asKeyword);
	if (parameters.read(fields.walletSource, asText) === 'list') {
		return parameters.read(fields.walletList, (list, label) => readWalletList(list, label, chain));
	}
	return parameters.read(fields.wallets, (form) =>
		[at(form as Json, 'wallet') ?? []]
			.flat()
			.map((row, index) => readWalletRow(row, `Wallet ${index + 1}`, chain)),
	);
}

export function givenSessionId(parameters: Parameters): string | undefined {
	return parameters.within(fields.options).maybe(fields.sessionId, asText);
}

export function readBody(parameters: Parameters): ChatBody {
	const model = parameters.read(fields.model, asOneOf(['wallet', 'ask', 'custom']));
	const wallets = model === 'ask' ? [] : readWallets(parameters);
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
