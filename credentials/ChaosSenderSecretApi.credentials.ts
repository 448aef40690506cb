import type { Icon, ICredentialType, INodeProperties } from 'n8n-workflow';

export class ChaosSenderSecretApi implements ICredentialType {
	name = 'chaosSenderSecretApi';

	displayName = 'Alert Sender Secret';

	icon: Icon = { light: 'file:../icons/chaos.svg', dark: 'file:../icons/chaos.dark.svg' };

	properties: INodeProperties[] = [
		{
			displayName: 'Secret',
			name: 'secret',
			type: 'string',
			typeOptions: { password: true },
			required: true,
			default: '',
			hint: "The same as in the sender's webhook settings. Only a delivery can show that they match.",
		},
		{
			displayName: 'Previous Secret',
			name: 'previousSecret',
			type: 'string',
			typeOptions: { password: true },
			default: '',
			hint: 'Also accepted, so that no alert is refused while you change secrets',
		},
	];
}
