// What one run of Create knows of an account's subscriptions: Chaos's list, which it reads once,
// and what it and the other runs of this process have asked Chaos to create since.
import { createHash } from 'node:crypto';

import { readAccount } from '../../../shared/api/account';
import type { ChaosClient } from '../../../shared/api/client';
import { asFailure, Failure } from '../../../shared/failure';
import type { Run } from '../../../shared/host/itemLoop';
import { firstText, type JsonRecord } from '../../../shared/json';
import { alertOf } from '../alertTypes';
import type { Delivery } from '../delivery';
import { hasEnded, isActive, warningOf } from './differences';
import { furtherLimitsOf, isSame, meaningOf, type Meaning } from './sameAlert';
import { readWholeList } from './wholeList';

export interface Outcome {
	subscription: JsonRecord;
	alreadyExisted: boolean;
	/** Empty if there is nothing to say. */
	warning: string;
}

interface Known {
	subscription: JsonRecord;
	meaning: Meaning;
}

/** One request to create a subscription. */
interface Attempt {
	meaning: Meaning;
	state: 'sending' | 'created' | 'refused' | 'unanswered';
	subscription?: JsonRecord;
	done?: Promise<unknown>;
}

const NOTHING_CREATED = 'Nothing was created, because the existing subscriptions could not be read';
const WITHOUT_LOOKING = "To create without looking, turn on the option 'Allow Duplicates'.";

/** Those of the runs that are going on. Each leaves when its run ends. */
const inUse = new Set<KnownSubscriptions>();

function cannotTell(error: unknown): never {
	const { message, parts } = asFailure(error);
	const advice = [`${message}.`, parts.advice, WITHOUT_LOOKING].filter(Boolean).join(' ');
	throw new Failure(NOTHING_CREATED, { ...parts, advice });
}

const readUnended = async (client: ChaosClient): Promise<JsonRecord[]> =>
	(await readWholeList(client).catch(cannotTell)).filter((subscription) => !hasEnded(subscription));

function narrowerWarning(known: Known[], wanted: Meaning): string {
	for (const { subscription, meaning } of known) {
		const limits = furtherLimitsOf(meaning, wanted);
		if (!limits?.length) continue;
		return `It was created, although ${subscription.id} differs only in also having: ${limits.join(', ')}. If Chaos adds that by itself, use the type Other (JSON) and include it, or every run creates another.`;
	}
	return '';
}

export class KnownSubscriptions {
	private list?: Promise<{ readable: Known[]; unreadable: JsonRecord[] }>;

	private readonly attempts: Attempt[];

	private constructor(
		private readonly run: Run,
		private readonly account: string,
	) {
		// What other runs have finished creating will be in the list.
		const unsettled = this.ofSameAccount()
			.flatMap(({ attempts }) => attempts)
			.filter(({ state }) => state === 'sending');
		this.attempts = [...new Set(unsettled)];
		inUse.add(this);
		run.ended.addEventListener('abort', () => inUse.delete(this));
	}

	/** By account too, since an expression in the credential can give each item another. */
	static of(run: Run, client: ChaosClient): KnownSubscriptions {
		const { baseUrl, authorization } = readAccount(client.credential);
		const account = createHash('sha256').update(`${baseUrl} ${authorization}`).digest('hex');
		const found = [...inUse].find((each) => each.run === run && each.account === account);
		return found ?? new KnownSubscriptions(run, account);
	}

	private ofSameAccount(): KnownSubscriptions[] {
		return [...inUse].filter(({ account }) => account === this.account);
	}

	/** A failure is kept too, so that every item of the run meets it. */
	private async listed(client: ChaosClient) {
		return await (this.list ??= readUnended(client).then((subscriptions) => ({
			readable: subscriptions.flatMap((subscription) => {
				const alert = alertOf(subscription);
				return alert ? { subscription, meaning: meaningOf(alert) } : [];
			}),
			unreadable: subscriptions.filter((subscription) => !alertOf(subscription)),
		})));
	}

	/** Before the run. */
	async count(client: ChaosClient): Promise<number> {
		const { readable, unreadable } = await this.listed(client);
		return readable.length + unreadable.length;
	}

	/** Fails unless the list can tell, for each of the alerts, whether it exists. */
	async checkList(client: ChaosClient, alerts: JsonRecord[]): Promise<void> {
		const kinds = new Set(alerts.map((alert) => firstText(alert.alert_type)));
		const unclear = (await this.listed(client)).unreadable.find(
			({ alertType }) => !alertType || kinds.has(firstText(alertType)),
		);
		if (unclear)
			cannotTell(
				`Chaos's list does not say what ${firstText(unclear.id) ?? 'one of them'} watches`,
			);
	}

	async findOrCreate(client: ChaosClient, alert: JsonRecord, delivery: Delivery): Promise<Outcome> {
		const { readable } = await this.listed(client);
		const wanted = meaningOf(alert);
		const listed = readable.filter(({ meaning }) => isSame(meaning, wanted));
		// An attempt holds the alert as it was sent, so none of its fields is Chaos's own.
		const isWanted = ({ meaning }: Attempt) =>
			meaning.fields.size === wanted.fields.size && isSame(meaning, wanted);
		const attemptThatIs = (state: Attempt['state']) =>
			this.attempts.find((attempt) => attempt.state === state && isWanted(attempt));
		// Nothing is awaited between this loop and `create`, so two runs cannot both find nothing.
		for (let other; (other = attemptThatIs('sending'));) await other.done;

		const [best] = [...listed, ...this.attempts.filter(isWanted)]
			.flatMap(({ subscription }) =>
				subscription ? { subscription, warning: warningOf(subscription, delivery) } : [],
			)
			.sort(
				(a, b) =>
					Number(isActive(b.subscription)) - Number(isActive(a.subscription)) ||
					a.warning.length - b.warning.length,
			);
		if (best) return { ...best, alreadyExisted: true };
		if (attemptThatIs('unanswered')) {
			throw new Failure(
				'The same subscription was just asked for, and Chaos gave no clear answer',
				{
					advice: 'It may exist now, so it was not sent again. Run this again to find out.',
				},
			);
		}
		const created = await this.create(client, alert, delivery);
		return { ...created, warning: narrowerWarning(readable, wanted) };
	}

	async create(client: ChaosClient, alert: JsonRecord, delivery: Delivery): Promise<Outcome> {
		const attempt: Attempt = { meaning: meaningOf(alert), state: 'sending' };
		const reply = createSubscription(client, alert, delivery);
		attempt.done = reply.then(
			(subscription) => {
				const { channels, webhook } = delivery;
				// The reply may leave out what was sent, which a repeated row is compared with.
				const sent = {
					...(channels && { channels }),
					...(webhook && { webhook: { url: webhook.url } }),
				};
				attempt.subscription = { ...sent, ...subscription };
				attempt.state = 'created';
			},
			(error: unknown) => {
				const { status = 0 } = asFailure(error).parts;
				attempt.state = status >= 400 && status < 500 ? 'refused' : 'unanswered';
			},
		);
		for (const { attempts } of this.ofSameAccount()) attempts.push(attempt);
		return { subscription: await reply, alreadyExisted: false, warning: '' };
	}
}

export const createSubscription = (
	client: ChaosClient,
	alert: JsonRecord,
	delivery: Delivery,
): Promise<JsonRecord> => client.record('subscriptions.create', { body: { alert, ...delivery } });
