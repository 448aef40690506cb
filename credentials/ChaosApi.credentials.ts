import type {
	IAuthenticate,
	Icon,
	ICredentialDataDecryptedObject,
	IDataObject,
	ICredentialType,
	INodeProperties,
} from 'n8n-workflow';

import { authorizationOf, DEFAULT_BASE_URL } from '../nodes/shared/api/account';
import { KEPT_FIELD, takeValueToKeep } from '../nodes/shared/host/internals/keepInCredential';

export class ChaosApi implements ICredentialType {
	name = 'chaosApi';

	displayName = 'Chaos API';

	icon: Icon = { light: 'file:../icons/chaos.svg', dark: 'file:../icons/chaos.dark.svg' };

	documentationUrl = 'https://docs.chaoslabs.xyz/ai/authentication';

	properties: INodeProperties[] = [
		{
			displayName: 'API Key',
			name: 'apiKey',
			type: 'string',
			typeOptions: { password: true },
			required: true,
			default: '',
			description: 'Issued by Chaos Labs. It begins with ck-.',
		},
		{
			displayName: 'Base URL',
			name: 'baseUrl',
			type: 'string',
			default: DEFAULT_BASE_URL,
			description: 'Change it only if your key is for another Chaos environment',
		},
		{
			displayName: 'Webhook Secret',
			name: 'webhookSecret',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			hint: 'Needed by the trigger, unless it registers itself',
			description: 'The secret that Chaos signs alerts with',
		},
		{
			displayName: 'Previous Webhook Secret',
			name: 'previousWebhookSecret',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			hint: 'Also accepted, so that no alert is refused while you change secrets',
		},
		{
			displayName: 'Route Overrides',
			name: 'routeOverrides',
			type: 'string',
			default: '',
			placeholder: 'e.g. {"subscriptions.update": "PATCH /v2/alerts/{id}"}',
			hint: 'Leave empty unless an error asks for it',
			description: 'JSON that corrects the method and path of a call to Chaos',
		},
		{
			displayName: 'Saved Registration',
			name: KEPT_FIELD,
			type: 'hidden',
			typeOptions: { expirable: true, password: true },
			default: '',
		},
	];

	async preAuthentication(credential: ICredentialDataDecryptedObject): Promise<IDataObject> {
		return takeValueToKeep(credential);
	}

	/** Lets n8n's HTTP Request node use this credential too. */
	authenticate: IAuthenticate = async (credential, request) => ({
		...request,
		headers: { ...request.headers, Authorization: authorizationOf(credential) },
		sendCredentialsOnCrossOriginRedirect: false,
	});
}
