// Automatic registration. An account has one URL, so nothing here touches one that is not ours.
import type { IHookFunctions } from 'n8n-workflow';

import { getAccountWebhook, setAccountWebhook } from '../../shared/api/accountWebhook';
import type { ChaosClient } from '../../shared/api/client';
import { readSettings } from '../settings';
import { SavedRegistration } from './savedRegistration';
import { memoryOf } from '../triggerMemory';
import { urlIsTaken } from './urlOwners';

export class Registration {
	private readonly saved: SavedRegistration;

	constructor(
		private readonly context: IHookFunctions,
		private readonly client: ChaosClient,
		/** The test URL during a test listen and its clean-up, otherwise the production URL. */
		private readonly url: string,
	) {
		this.saved = SavedRegistration.forHook(context, client.credential, url);
		client.secrets.push(...this.saved.acceptedSecrets(0));
	}

	async exists(): Promise<boolean> {
		const current = await getAccountWebhook(this.client);
		const secret = current.secret ?? this.saved.secret;
		if (current.url !== this.url || secret === undefined) return false;
		await this.saveAsOurs(secret);
		return true;
	}

	/** A test listen registers only while the account has no URL. */
	async create(): Promise<void> {
		const { url: current } = await getAccountWebhook(this.client);
		if (current !== null && current !== this.url) {
			if (this.context.getMode() === 'manual') return;
			await this.checkMayReplace(current);
		}
		// Chaos may change the secret even if the call then fails.
		await this.saved.retireSecret();
		await this.saveAsOurs(await setAccountWebhook(this.client, this.url));
	}

	async remove(): Promise<void> {
		const { url: current } = await getAccountWebhook(this.client);
		if (current === this.url || (current !== null && this.wasOurs(current))) {
			await this.client.remove('contacts.removeWebhook');
		}
		await this.saved.forget();
	}

	private async saveAsOurs(secret: string): Promise<void> {
		await this.saved.save(this.url, secret);
		// A test listen has a registration of its own, and proves nothing about production's.
		if (this.context.getMode() !== 'manual') memoryOf(this.context).urlsOfOthers.clear();
	}

	private pointsAtThisNode(url: string): boolean {
		return url.endsWith(`/${this.url.split('/').slice(-2).join('/')}`);
	}

	/** Whether it is this trigger's URL from before n8n's public address changed. */
	private wasOurs(url: string): boolean {
		if (this.saved.isFromAnotherInstance || memoryOf(this.context).urlsOfOthers.has(url))
			return false;
		return url === this.saved.url && this.pointsAtThisNode(url);
	}

	private async checkMayReplace(current: string): Promise<void> {
		const isOurTestUrl =
			this.pointsAtThisNode(current) && current.startsWith(`${new URL(this.url).origin}/`);
		if (isOurTestUrl || readSettings(this.context).replaceExistingWebhook) return;
		// A saved URL is no proof here: an exported workflow brings it along to another instance.
		memoryOf(this.context).urlsOfOthers.add(current);
		throw await urlIsTaken(this.context, current);
	}
}
