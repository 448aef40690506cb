// What automatic registration keeps between publishing and each delivery. It is kept twice, and the
// newer counts: n8n erases or rolls back a node's static data when other nodes write theirs, and a
// credential can be overwritten.
import type { CredentialData } from '../../shared/api/account';
import { keepInCredential, KEPT_FIELD } from '../../shared/host/internals/keepInCredential';
import { keepsCredentialExpressions } from '../../shared/host/releases';
import { isRecord, parseJson } from '../../shared/json';
import type { TriggerContext } from '../settings';

/** How long a replaced secret still passes, for deliveries that were already on their way. */
const GRACE_MS = 60 * 60 * 1000;

/** Users' databases hold this shape, so it may only gain fields. */
export interface Stored {
	webhookUrl?: string;
	webhookSecret?: string;
	retiredSecret?: string;
	retiredAt?: number;
	savedAt?: number;
	instanceId?: string;
	/** In the credential, which serves many triggers: the URL of the one that wrote this. */
	owner?: string;
	/** Marks the process that is replacing a lost secret. */
	mendedBy?: string;
}

export function storedInCredential(credential: CredentialData): Stored {
	const { value } = parseJson(String(credential[KEPT_FIELD] ?? ''));
	return isRecord(value) ? value : {};
}

export class SavedRegistration {
	/** Whether the credential has an entry for this trigger. */
	isInCredential: boolean;

	private stored: Stored;

	private constructor(
		private readonly context: TriggerContext,
		kept: Stored | undefined,
		/** Not in a delivery, where n8n would save the other nodes' data as it was some time ago. */
		private readonly writesStaticData: boolean,
	) {
		const staticData: Stored = context.getWorkflowStaticData('node');
		const isKeptNewer = kept && (kept.savedAt ?? 0) >= (staticData.savedAt ?? 0);
		this.stored = { ...(isKeptNewer ? kept : staticData) };
		this.isInCredential = kept !== undefined;
	}

	/** @param url the test URL in a test listen, which so never sees production's entry */
	static forHook(
		context: TriggerContext,
		credential: CredentialData,
		url: string,
	): SavedRegistration {
		const kept = storedInCredential(credential);
		return new SavedRegistration(context, kept.owner === url ? kept : undefined, true);
	}

	static forDelivery(context: TriggerContext, credential: CredentialData): SavedRegistration {
		const kept = storedInCredential(credential);
		// By the ID alone, as a webhook process may go by another address than the main one.
		const isOwn =
			context.getMode() !== 'manual' && kept.owner?.includes(`/${context.getNode().webhookId}/`);
		return new SavedRegistration(context, isOwn ? kept : undefined, false);
	}

	get url(): string | undefined {
		return this.stored.webhookUrl;
	}

	/** An exported workflow brings its static data along. */
	get isFromAnotherInstance(): boolean {
		const { instanceId } = this.stored;
		return instanceId !== undefined && instanceId !== this.context.getInstanceId();
	}

	get secret(): string | undefined {
		return this.stored.webhookSecret;
	}

	acceptedSecrets(now: number): string[] {
		const { webhookSecret, retiredSecret, retiredAt = 0 } = this.stored;
		return [webhookSecret, now - retiredAt < GRACE_MS ? retiredSecret : undefined].flatMap(
			(secret) => secret ?? [],
		);
	}

	async save(url: string, secret: string): Promise<void> {
		const retired = secret === this.secret ? {} : this.retired();
		await this.write(
			{
				...retired,
				webhookUrl: url,
				webhookSecret: secret,
				instanceId: this.context.getInstanceId(),
			},
			url,
		);
	}

	async retireSecret(): Promise<void> {
		if (this.secret !== undefined) await this.write(this.retired(), this.stored.owner);
	}

	async forget(): Promise<void> {
		await this.write({ ...this.retired(), webhookUrl: undefined }, this.stored.owner);
	}

	async markAsBeingReplaced(url: string, mendedBy: string): Promise<void> {
		await this.write({ mendedBy }, url);
	}

	private retired(): Stored {
		if (this.secret === undefined) return {};
		return { webhookSecret: undefined, retiredSecret: this.secret, retiredAt: Date.now() };
	}

	private async write(changes: Stored, owner: string | undefined): Promise<void> {
		const savedAt = Math.max(Date.now(), (this.stored.savedAt ?? 0) + 1);
		const stored = { ...this.stored, owner: undefined, mendedBy: undefined, ...changes, savedAt };
		this.stored = stored;
		if (this.writesStaticData) {
			const blank = { webhookUrl: undefined, webhookSecret: undefined };
			Object.assign(this.context.getWorkflowStaticData('node'), blank, stored);
		}
		if (owner === undefined || this.context.getMode() === 'manual') return;
		// Where saving can harm the credential, that is left until the secret has really been lost.
		if (!this.isInCredential && !changes.mendedBy && !keepsCredentialExpressions()) return;
		this.stored = { ...stored, owner };
		this.isInCredential = await keepInCredential(this.context, JSON.stringify(this.stored));
	}
}
