// What Get Holdings asked about and found, which its items cannot show: an empty wallet has none.
import { walletInWords, type AskedWallet } from '../../../shared/chat/holding';
import { groupedBy } from '../../../shared/groupedBy';
import type { Json } from '../../../shared/json';

export const walletIdOf = ({ wallet, chain }: { wallet?: Json; chain?: Json }): string =>
	`wallet ${wallet} ${chain}`.toLowerCase();

const addressIn = (id: string): string | undefined =>
	id.startsWith('wallet ') ? id.split(' ')[1] : undefined;

class WalletList {
	readonly ids: Set<string>;

	private readonly addresses: Set<string | undefined>;

	constructor(ids: Iterable<string>) {
		this.ids = new Set(ids);
		this.addresses = new Set([...this.ids].map(addressIn));
	}

	/** Chaos may add a wallet's coins on a chain that neither list has. They go with its address. */
	lacks(id: string, other?: WalletList): boolean {
		const address = addressIn(id);
		if (address === undefined || this.ids.has(id)) return false;
		return other?.ids.has(id) === true || !this.addresses.has(address);
	}
}

export class AskedWallets {
	private readonly byId: Map<string, AskedWallet>;

	private readonly byAddress: Map<string, AskedWallet[]>;

	private readonly today: WalletList;

	private readonly before?: WalletList;

	/** @param before the IDs of those that the last run asked about */
	constructor(asked: AskedWallet[], before?: string[]) {
		this.byId = new Map(asked.map((each) => [walletIdOf(each), each]));
		this.byAddress = groupedBy(this.byId.values(), ({ wallet }) => wallet.toLowerCase());
		this.today = new WalletList(this.byId.keys());
		this.before = before && new WalletList(before);
	}

	get ids(): string[] {
		return [...this.byId.keys()];
	}

	get areAllEmpty(): boolean {
		return this.ids.every((id) => this.isEmpty(id));
	}

	/** In words, by ID. */
	get unread(): Array<[string, string]> {
		return [...this.byId]
			.filter(([, { found }]) => found === 'unread')
			.map(([id, wallet]) => [id, walletInWords(wallet)]);
	}

	get wasListEdited(): boolean {
		return [...this.ids, ...(this.before?.ids ?? [])].some(
			(id) => this.isAdded(id) || this.isRemoved(id),
		);
	}

	/** For a row that has kept its wallet, and perhaps not its chain. */
	idOf(wallet: Json | undefined, chain: Json | undefined): string | undefined {
		const same = this.byAddress.get(String(wallet).toLowerCase()) ?? [];
		if (same.length === 0 || (!chain && same.length > 1)) return undefined;
		return walletIdOf({ wallet, chain: chain ?? same[0].chain });
	}

	isEmpty(id = ''): boolean {
		return this.byId.get(id)?.found === 'empty';
	}

	isAdded(id = ''): boolean {
		return this.before?.lacks(id, this.today) === true;
	}

	isRemoved(id = ''): boolean {
		return this.today.lacks(id, this.before);
	}
}
