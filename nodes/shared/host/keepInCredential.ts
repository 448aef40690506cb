// A node can store one encrypted value in its credential: n8n saves whatever `preAuthentication`
// returns for an expirable field that is empty, and calls it before an authenticated request.
import type {
	ICredentialDataDecryptedObject,
	IDataObject,
	IHookFunctions,
	IWebhookFunctions,
} from 'n8n-workflow';

import { DEFAULT_BASE_URL } from '../api/account';

export const KEPT_FIELD = 'savedRegistration';

/** By the very object that n8n hands on, so that nothing else in it is ever saved. */
const valuesToKeep = new WeakMap<object, string>();

export function takeValueToKeep(credential: ICredentialDataDecryptedObject): IDataObject {
	const value = valuesToKeep.get(credential);
	return value === undefined ? {} : { [KEPT_FIELD]: value };
}

/** Says whether the credential now holds the value. */
export async function keepInCredential(
	context: IHookFunctions | IWebhookFunctions,
	value: string,
): Promise<boolean> {
	const type = 'chaosApi';
	const data: ICredentialDataDecryptedObject = {
		...(await context.getCredentials(type)),
		[KEPT_FIELD]: '',
	};
	valuesToKeep.set(data, value);
	// Aborted beforehand: only the saving is wanted, so the request never leaves.
	const request = {
		url: String(data.baseUrl || DEFAULT_BASE_URL),
		abortSignal: AbortSignal.abort(),
	};
	await context.helpers.httpRequestWithAuthentication
		.call(context, type, request, { credentialsDecrypted: { id: '', name: '', type, data } })
		.catch(() => undefined);
	return (await context.getCredentials(type))[KEPT_FIELD] === value;
}
