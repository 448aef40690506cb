// Deletes what a node created and no longer lists. In doubt a subscription stays, and an item says why.
import type { ChaosClient } from '../../../shared/api/client';
import { asFailure, Failure } from '../../../shared/failure';
import { inOneLine } from '../../../shared/host/reportFailure';
import { firstText, only, type JsonRecord } from '../../../shared/json';
import { hasDelivery, hasEnded } from '../existing/differences';
import { meaningOf, watches } from '../existing/sameAlert';
import { isGone, readWholeList } from '../existing/wholeList';
import { mistakenFor } from '../values/asset';
import { loginOf } from './login';
import { TURN_MINUTES, type Created, type NodeRecord } from './record';

export const OTHER_RUN = `another run of this node is going on, or was cut off. Run it again in ${TURN_MINUTES} minutes.`;

export interface Removal {
	/** One for each subscription that was removed, or kept although its line is gone. */
	results: JsonRecord[];
	failures: Failure[];
	/** Why none was looked at, in words that follow "because". */
	reasonToKeepAll?: string;
	/** How many the node made with another credential, and does not find in this account. */
	elsewhereCount: number;
}

export interface Lines {
	ids: Array<string | null>;
	alerts: JsonRecord[];
}

const GONE = 'It is no longer listed, and had already been deleted at Chaos.';

function resultOf(subscription: JsonRecord, removed: boolean, warning = ''): JsonRecord {
	const name = only(subscription, (key) => key === 'name');
	const first = { ...name, alreadyExisted: true, removed, warning };
	return { ...first, ...subscription, ...first };
}

export const nameOf = ({ name, id }: JsonRecord): string => firstText(name, id) ?? '';

async function reasonToKeep(
	subscription: JsonRecord,
	{ id, alert, delivery }: Created,
	record: NodeRecord,
): Promise<string | undefined> {
	if (!watches(subscription, meaningOf(alert)) || !hasDelivery(subscription, delivery)) {
		return 'it was changed after this node created it.';
	}
	const other = (await record.otherLists()).find(({ ids }) => ids.includes(id));
	if (other?.isOwn) return 'this is a test, and the last run of the published workflow listed it.';
	if (other) return `"${other.nodeName}" in the workflow "${other.workflowName}" lists it too.`;
	return (await record.extendTurn()) ? undefined : OTHER_RUN;
}

async function removeOne(
	client: ChaosClient,
	subscription: JsonRecord,
	created: Created,
	record: NodeRecord,
): Promise<JsonRecord> {
	const reason = await reasonToKeep(subscription, created, record).catch(
		(error: unknown) => `the store cannot be used. ${inOneLine(error, client.secrets)}`,
	);
	if (reason) {
		const warning = `It is no longer listed, but was kept, because ${reason} To remove it now, use Delete.`;
		return resultOf(subscription, false, warning);
	}
	const deleted = { ...subscription, status: 'deleted' };
	let result = resultOf(deleted, true);
	try {
		await client.remove('subscriptions.delete', { path: { id: created.id } });
	} catch (error) {
		if (!(await isGone(client, created.id, error))) throw asFailure(error);
		result = resultOf(deleted, false, GONE);
	}
	// If this fails, the next run finds it gone.
	await record.forget(created).catch(() => undefined);
	return result;
}

export async function removeUnlisted(
	client: ChaosClient,
	record: NodeRecord,
	unlisted: Created[],
	lines: Lines,
): Promise<Removal> {
	const removal: Removal = { results: [], failures: [], elsewhereCount: 0 };
	if (unlisted.length === 0) return removal;
	// "Bitcoin" may never alert, so it must not replace "BTC".
	const symbols = lines.alerts.flatMap(({ asset, symbol }) => firstText(asset, symbol) ?? []);
	const doubtful = symbols.find(mistakenFor);
	if (doubtful) {
		const reasonToKeepAll = `"${doubtful}" may not be a symbol. Correct its line, or use Delete.`;
		return { ...removal, reasonToKeepAll };
	}
	// Read again, for proof that the new ones are there, and to see any edit up to now.
	let atChaos: Map<string | null, JsonRecord>;
	try {
		atChaos = new Map((await readWholeList(client)).map((each) => [firstText(each.id), each]));
	} catch (error) {
		const cause = inOneLine(error, client.secrets);
		return { ...removal, reasonToKeepAll: `your subscriptions could not be read again. ${cause}` };
	}
	if (!lines.ids.every((id) => id !== null && atChaos.has(id))) {
		return {
			...removal,
			reasonToKeepAll: 'Chaos does not show every listed one yet. Run it again.',
		};
	}

	const { host, key } = loginOf(client);
	const wanted = lines.alerts.map(meaningOf);
	const hasLine = (subscription: JsonRecord) => wanted.some((each) => watches(subscription, each));
	for (const created of unlisted) {
		if (client.stop?.aborted) break;
		const { id, alert } = created;
		// Under a new key, the same ID at the same address is taken for the same subscription.
		const subscription = created.host === host ? atChaos.get(id) : undefined;
		if (!subscription && (created.host !== host || created.key !== key)) {
			if (!hasLine({ alert })) removal.elsewhereCount++;
		} else if (!subscription || hasEnded(subscription)) {
			await record.forget(created).catch(() => undefined);
			if (!subscription && !hasLine({ alert }))
				removal.results.push(resultOf({ id, alert, status: 'deleted' }, false, GONE));
		} else if (!hasLine(subscription)) {
			try {
				removal.results.push(await removeOne(client, subscription, created, record));
			} catch (error) {
				const { message, parts } = asFailure(error);
				const advice = `It is "${nameOf(subscription)}". ${parts.advice ?? ''} The next run tries again.`;
				removal.failures.push(
					new Failure(`An unlisted subscription may still be there: ${message}`, {
						...parts,
						advice,
					}),
				);
				// The others would wait just as long for a Chaos that is down.
				if (parts.interrupted) break;
			}
		}
	}
	return removal;
}
