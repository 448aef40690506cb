import type { ICredentialsDecrypted, INodeCredentialTestResult } from 'n8n-workflow';

import { secretForms } from '../shared/api/account';
import { Failure } from '../shared/failure';
import { isBlank } from '../shared/input/values';
import { SavedRegistration } from './registration/savedRegistration';
import type { Sender } from '../shared/alerts/senders/sender';
import { registersItself, type TriggerContext } from './settings';

function noSecret(context: TriggerContext, sender: Sender): Failure {
	const advice = registersItself(context)
		? 'Unpublish the workflow and publish it again, so that it registers anew.'
		: sender.name === 'chaos'
			? "Fill in the credential's 'Webhook Secret' (Alerts Subscription > Webhook > Set URL gives you one), or set 'Registration' to 'Automatic'."
			: "Fill in the credential's 'Secret' with the one in the sender's webhook settings.";
	return new Failure('There is no secret to check alerts with', { advice });
}

/** Read on every delivery, never cached, so that a revoked secret stops working at once. */
export async function readSecrets(context: TriggerContext, sender: Sender): Promise<string[]> {
	let secrets: string[];
	if (sender.name === 'chaos') {
		const { webhookSecret, previousWebhookSecret } = await context.getCredentials('chaosApi');
		const saved = registersItself(context)
			? new SavedRegistration(context).acceptedSecrets(Date.now())
			: [];
		secrets = secretForms(...saved, webhookSecret, previousWebhookSecret);
	} else {
		const { secret, previousSecret } = await context.getCredentials('chaosSenderSecretApi');
		secrets = secretForms(secret, previousSecret);
	}
	if (secrets.length === 0) throw noSecret(context, sender);
	return secrets;
}

/** There is no service to ask, so this can only catch a blank secret. */
export async function testSenderSecret({
	data,
}: ICredentialsDecrypted): Promise<INodeCredentialTestResult> {
	return isBlank(data?.secret)
		? { status: 'Error', message: "'Secret' is empty. Copy it from the sender's webhook settings." }
		: { status: 'OK', message: 'A secret is set. Send a test event to see that it matches.' };
}
