import { randomUUID } from 'node:crypto';

import { MODELS, type ChatBody } from '../shared/chat/stream';
import { readUserId } from '../shared/host/chatForm';
import type { Item } from '../shared/host/itemLoop';
import { readWallets } from '../shared/host/walletForm';
import type { Parameters } from '../shared/input/parameters';
import { asOneOf, asProse, asRecord, asText } from '../shared/input/values';
import { readEquityFields } from './equity/form';
import * as fields from './fields';

export function givenSessionId(parameters: Parameters): string | undefined {
	return parameters.within(fields.options).maybe(fields.sessionId, asText);
}

export function readBody(item: Item): ChatBody {
	const { parameters } = item;
	const model = parameters.read(fields.model, asOneOf(['wallet', 'ask', 'equity', 'custom']));
	const wallets = model === 'ask' || model === 'equity' ? [] : readWallets(item);
	return {
		model: model === 'custom' ? parameters.read(fields.customModel, asText) : MODELS[model],
		query: parameters.read(fields.prompt, asProse),
		user_id: readUserId(parameters.within(fields.options)),
		session_id: givenSessionId(parameters) ?? randomUUID(),
		...(wallets.length > 0 && { wallets }),
		...(model === 'equity' && readEquityFields(item)),
	};
}

/** A null takes a field out, so that one can be renamed. */
export function withExtraFields(body: ChatBody, options: Parameters): object {
	const all = Object.entries({ ...body, ...options.maybe(fields.extraBody, asRecord) });
	return Object.fromEntries(all.filter(([, value]) => value !== null));
}
