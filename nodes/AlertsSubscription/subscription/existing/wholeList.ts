// What only the account's whole list can tell.
import type { ChaosClient } from '../../../shared/api/client';
import { listRecords } from '../../../shared/api/paging';
import { asFailure, Failure } from '../../../shared/failure';
import { firstText, withoutSecrets, type JsonRecord } from '../../../shared/json';
import { SUBSCRIPTIONS } from '../locator';

export async function readWholeList(client: ChaosClient): Promise<JsonRecord[]> {
	const { records, isCutShort } = await listRecords(client, SUBSCRIPTIONS);
	if (!isCutShort) return withoutSecrets(records);
	throw new Failure('Chaos promised more, and then sent the same page twice or an empty one');
}

/** A wrong route gives a 404 too, so it takes a list without the ID. */
export async function isGone(client: ChaosClient, id: string, error: unknown): Promise<boolean> {
	if (asFailure(error).parts.status !== 404) return false;
	const all = await readWholeList(client).catch(() => undefined);
	return all?.every((each) => ![id, null].includes(firstText(each.id))) ?? false;
}

/** Waits for a request about one subscription, and says so if that no longer exists. */
export async function unlessGone<T>(
	client: ChaosClient,
	id: string,
	request: Promise<T>,
): Promise<T> {
	return await request.catch(async (error: unknown) => {
		const failure = asFailure(error);
		if (!(await isGone(client, id, failure))) throw failure;
		throw new Failure('This subscription no longer exists (404)', {
			...failure.parts,
			got: id,
			advice: 'It was deleted, or it never was in this account. Pick another from the list.',
		});
	});
}
