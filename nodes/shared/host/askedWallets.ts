// Get Holdings tells a later Watch which wallets it asked about. An empty wallet has no item to say so.
import type { IExecuteFunctions } from 'n8n-workflow';

import type { AskedWallet } from '../chat/holding';

const keyOf = (nodeName: string) => `chaosWallets:${nodeName}`;

/** The execution's own context, which all of its nodes share. */
function listOf(context: IExecuteFunctions, nodeName: string): AskedWallet[] {
	return (context.getContext('flow')[keyOf(nodeName)] as AskedWallet[] | undefined) ?? [];
}

export function recordWallets(context: IExecuteFunctions, wallets: AskedWallet[]): void {
	const list = (context.getContext('flow')[keyOf(context.getNode().name)] ??= []) as AskedWallet[];
	for (const wallet of wallets) list.push(wallet);
}

/** Of two entries for one wallet, the later counts. */
export const walletsAskedBy = (context: IExecuteFunctions, nodeNames: string[]): AskedWallet[] =>
	nodeNames.flatMap((name) => listOf(context, name));
