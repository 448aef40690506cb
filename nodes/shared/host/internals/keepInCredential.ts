// A node can store one encrypted value in its credential: n8n saves whatever `preAuthentication`
// returns for an expirable field that is empty, and calls it before an authenticated request.
import type {
	ICredentialDataDecryptedObject,
	IDataObject,
	IHookFunctions,
	IWebhookFunctions,
} from 'n8n-workflow';

import { DEFAULT_BASE_URL } from '../../api/account';
import { messageOf } from '../../failure';
import { reportBroken } from './broken';

export const KEPT_FIELD = 'savedRegistration';

/** By the very object that n8n hands on, so that nothing else in it is ever saved. */
const valuesToKeep = new WeakMap<object, string>();

const askedFor = new WeakSet<object>();

export function takeValueToKeep(credential: ICredentialDataDecryptedObject): IDataObject {
	const value = valuesToKeep.get(credential);
	askedFor.add(credential);
	return value === undefined ? {} : { [KEPT_FIELD]: value };
}

/** Says whether the credential now holds the value. */
export async function keepInCredential(
	context: IHookFunctions | IWebhookFunctions,
	value: string,
): Promise<boolean> {
	const type = 'chaosApi';
	const before = await context.getCredentials(type);
	const data: ICredentialDataDecryptedObject = { ...before, [KEPT_FIELD]: '' };
	valuesToKeep.set(data, value);
	// Aborted beforehand: only the saving is wanted, so the request never leaves.
	const request = {
		url: String(data.baseUrl || DEFAULT_BASE_URL),
		abortSignal: AbortSignal.abort(),
	};
	const gotPastSaving = await context.helpers.httpRequestWithAuthentication
		.call(context, type, request, { credentialsDecrypted: { id: '', name: '', type, data } })
		.then(
			() => true,
			(error: unknown) => /cancel|abort/i.test(messageOf(error)),
		);
	const kept = (await context.getCredentials(type))[KEPT_FIELD];
	if (kept === value) return true;
	// Another process may have written last, or the database may have failed.
	if (!askedFor.has(data) || (gotPastSaving && kept === before[KEPT_FIELD]))
		reportBroken(context, 'credential saving');
	return false;
}
