// Get Holdings tells a later Watch which wallets it asked about. An empty wallet has no item to say so.
import type { IExecuteFunctions } from 'n8n-workflow';

import type { AskedWallet } from '../chat/holding';

/** In the execution's own context, which all of its nodes share. */
const walletsOf = (context: IExecuteFunctions, nodeName: string) =>
	(context.getContext('flow')[`chaosWallets:${nodeName}`] ??= []) as AskedWallet[];

export function recordWallets(context: IExecuteFunctions, wallets: AskedWallet[]): void {
	const list = walletsOf(context, context.getNode().name);
	for (const wallet of wallets) list.push(wallet);
}

/** Of two entries for one wallet, the later counts. */
export const walletsAskedBy = (context: IExecuteFunctions, nodeNames: string[]): AskedWallet[] =>
	nodeNames.flatMap((name) => walletsOf(context, name));
