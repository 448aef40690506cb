import type { Authentication } from '../scheme';
import { alertmanager } from './alertmanager';
import type { Sender } from './sender';

/** Grafana signs a time only if the user names a header for it. */
export const grafanaAuthentication = (timestampHeader?: string): Authentication => ({
	schemes: [
		{
			header: 'X-Grafana-Alerting-Signature',
			timestamp: timestampHeader
				? { header: timestampHeader, format: '{timestamp}:{body}' }
				: undefined,
		},
	],
	takesLogin: true,
});

export const grafana: Sender = {
	...alertmanager,
	name: 'grafana',
	label: 'Grafana',
	setUp:
		"In Grafana, add a contact point of the type Webhook with the production URL from 'Webhook URLs' above. Under its optional settings, turn on HMAC Signature and enter the credential's secret. If you name a timestamp header there, add the option 'Timestamp Header' here. The secret also works as a Bearer token or Basic password, but a fixed token is weaker than a signature.",
	authentication: grafanaAuthentication(),
	specialFilters: ['ignoreTestEvents'],
};
