import { randomUUID } from 'node:crypto';
import type { INodeProperties } from 'n8n-workflow';

import { eventBatchesOf, MODELS, type ChatBody } from '../../shared/chat/stream';
import { Transcript } from '../../shared/chat/transcript';
import { Failure } from '../../shared/failure';
import {
	readTimeLimits,
	readUserId,
	timeout,
	totalTimeout,
	userId,
} from '../../shared/host/chatForm';
import { notice, optionsOf } from '../../shared/host/fields';
import type { Operation } from '../../shared/host/operations';
import {
	readWallets,
	walletColumnOptions,
	walletFields,
	walletSource,
} from '../../shared/host/walletForm';
import { Checks } from '../../shared/input/checks';
import { refuse } from '../../shared/input/values';
import { onChain } from '../../shared/tables/leftOut';
import { holdingsIn } from './holdingsIn';

const QUESTION = [
	'List every holding and every debt of these wallets in one table, with the columns Wallet, Chain, Symbol, Quantity, Value (USD), Protocol and Type.',
	'Write each address in full, and do not round or shorten numbers.',
	'Type is "Asset" or "Debt". Leave Protocol empty for what is in the wallet itself.',
	'Give a wallet that holds nothing one row with the Symbol "No holdings". Leave out a wallet that you could not read.',
].join(' ');

const walletName: INodeProperties = {
	displayName: 'Name',
	name: 'name',
	type: 'string',
	default: '',
	placeholder: 'e.g. Savings',
	description: 'What messages call this wallet. It is not sent to Chaos.',
};

const options = optionsOf(...walletColumnOptions, timeout, totalTimeout, userId);

export const getHoldings: Operation = {
	name: 'Get Holdings',
	value: 'getHoldings',
	action: 'Get the holdings of wallets',
	description: 'Ask Chaos what your wallets hold, and get the same columns every time',
	fields: [
		notice(
			'modelNotice',
			"These figures are the answer of Chaos's AI model. They are not read from the chain.",
		),
		...walletFields(walletName),
		options,
	],
	source: walletSource,
	async run(item) {
		const { parameters, client } = item;
		// Version 1 of the node is lenient only for the sake of what it did before.
		const checks = new Checks(true, item.checks.warn);
		const wallets = readWallets({ ...item, checks }, true);
		if (wallets.length === 0) refuse('Wallets', 'is empty', undefined, 'Add at least one wallet.');
		const added = parameters.within(options);
		const body: ChatBody = {
			model: MODELS.wallet,
			query: QUESTION,
			user_id: readUserId(added),
			session_id: randomUUID(),
			wallets: wallets.map(({ address, chain }) => ({ address, chain })),
		};
		// Until the answer is in, so that a failed request does not look like a shorter list.
		item.run.recordWallets(wallets.map((each) => ({ ...onChain(each), found: 'unread' })));
		const transcript = new Transcript();
		const chunks = await client.stream('chat.stream', { body }, readTimeLimits(added));
		for await (const events of eventBatchesOf(chunks)) {
			for (const event of events) transcript.add(event);
		}
		if (transcript.isUnfinished) {
			throw new Failure('The reply ended before Chaos said it was done', {
				advice: 'Holdings may be missing from it, so none were taken. Run it again.',
			});
		}
		const asked = { wallets, sessionId: body.session_id, asOf: new Date().toISOString() };
		return holdingsIn(transcript, asked, checks.warn, item.run.recordWallets);
	},
};
