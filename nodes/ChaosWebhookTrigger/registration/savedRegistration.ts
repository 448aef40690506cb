import type { TriggerContext } from '../settings';

/** How long a replaced secret still passes, for deliveries that were already on their way. */
const GRACE_MS = 60 * 60 * 1000;

/** The node's static data. Users' databases hold this shape, so it may only gain fields. */
interface Stored {
	webhookUrl?: string;
	webhookSecret?: string;
	retiredSecret?: string;
	retiredAt?: number;
}

/** What automatic registration keeps between publishing and each delivery. */
export class SavedRegistration {
	private readonly stored: Stored;

	constructor(context: TriggerContext) {
		this.stored = context.getWorkflowStaticData('node');
	}

	get url(): string | undefined {
		return this.stored.webhookUrl;
	}

	get secret(): string | undefined {
		return this.stored.webhookSecret;
	}

	acceptedSecrets(now: number): Array<string | undefined> {
		const { webhookSecret, retiredSecret, retiredAt = 0 } = this.stored;
		return [webhookSecret, now - retiredAt < GRACE_MS ? retiredSecret : undefined];
	}

	save(url: string, secret: string): void {
		if (secret !== this.secret) this.retireSecret();
		Object.assign(this.stored, { webhookUrl: url, webhookSecret: secret });
	}

	retireSecret(): void {
		if (this.secret === undefined) return;
		Object.assign(this.stored, { retiredSecret: this.secret, retiredAt: Date.now() });
		delete this.stored.webhookSecret;
	}

	forget(): void {
		this.retireSecret();
		delete this.stored.webhookUrl;
	}
}
