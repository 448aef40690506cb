import type { ICredentialsDecrypted, INodeCredentialTestResult } from 'n8n-workflow';

import type { Sender } from '../shared/alerts/senders/sender';
import { secretForms, type CredentialData } from '../shared/api/account';
import { unwrapped } from '../shared/api/pasted';
import { Failure } from '../shared/failure';
import { SavedRegistration } from './registration/savedRegistration';
import { registersItself, type TriggerContext } from './settings';
import { memoryOf } from './triggerMemory';

export interface Secrets {
	accepted: string[];
	/** Only where the trigger registers itself. */
	registration?: SavedRegistration;
}

function noSecret(sender: Sender): Failure {
	const advice =
		sender.name === 'chaos'
			? "Fill in the credential's 'Webhook Secret' (Alerts Subscription > Webhook > Set URL gives you one), or set 'Registration' to 'Automatic'."
			: "Fill in the credential's 'Secret' with the one in the sender's webhook settings.";
	return new Failure('There is no secret to check alerts with', { advice });
}

const credentialTypeOf = ({ name }: Sender) =>
	name === 'chaos' ? 'chaosApi' : 'chaosSenderSecretApi';

export const hasCredential = (context: TriggerContext, sender: Sender): boolean =>
	context.getNode().credentials?.[credentialTypeOf(sender)] !== undefined;

/** On default settings n8n builds an isolate for each read, so deliveries that wait share one. */
function readCredential(context: TriggerContext, sender: Sender): Promise<CredentialData> {
	const type = credentialTypeOf(sender);
	const name = `${context.getMode()}/${context.getNode().credentials?.[type].id}`;
	return memoryOf(context).credentialReads.get(name, () => context.getCredentials(type));
}

/** For a whole Basic login that was pasted as the secret. */
function passwordIn(secret: string): string[] {
	const [, encoded = ''] = /^basic +(\S+)$/i.exec(secret) ?? [];
	const login = Buffer.from(encoded, 'base64').toString();
	// Other text decodes to something too, of which the part after a colon could be short.
	const isLogin = Buffer.from(login).toString('base64') === encoded;
	return isLogin ? (/^[^:]*:(.*\S.*)$/.exec(login)?.slice(1) ?? []) : [];
}

export async function secretsOf(context: TriggerContext, sender: Sender): Promise<Secrets> {
	if (!hasCredential(context, sender)) {
		throw new Failure('The trigger has no credential', {
			advice: 'Open it, and choose or create one.',
		});
	}
	if (sender.name !== 'chaos') {
		const { secret, previousSecret } = await readCredential(context, sender);
		const { secretHeader, takesLogin } = sender.authentication;
		const forms = secretForms([secret, previousSecret], secretHeader);
		return { accepted: takesLogin ? [...forms, ...forms.flatMap(passwordIn)] : forms };
	}
	const credential = await readCredential(context, sender);
	const registration = registersItself(context)
		? SavedRegistration.forDelivery(context, credential)
		: undefined;
	const registered = registration?.acceptedSecrets(Date.now()) ?? [];
	const { webhookSecret, previousWebhookSecret } = credential;
	return {
		accepted: secretForms([...registered, webhookSecret, previousWebhookSecret]),
		registration,
	};
}

/** Read for every delivery, never cached, so that a revoked secret stops working at once. */
export async function readSecrets(context: TriggerContext, sender: Sender): Promise<Secrets> {
	const secrets = await secretsOf(context, sender);
	if (secrets.accepted.length === 0 && !secrets.registration) throw noSecret(sender);
	return secrets;
}

/** There is no service to ask, so this can only catch a blank secret. */
export async function testSenderSecret({
	data,
}: ICredentialsDecrypted): Promise<INodeCredentialTestResult> {
	return unwrapped(data?.secret) === ''
		? { status: 'Error', message: "'Secret' is empty. Copy it from the sender's webhook settings." }
		: { status: 'OK', message: 'A secret is set. Send a test event to see that it matches.' };
}
