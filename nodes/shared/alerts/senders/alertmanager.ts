import { factsOfGroupAlert, isOfGroup } from './alertGroup';
import { nestedFacts } from './nestedFacts';
import type { Sender } from './sender';

export const alertmanager: Sender = {
	name: 'alertmanager',
	label: 'Alertmanager',
	setUp:
		"In alertmanager.yml, give a receiver a webhook_configs entry with the production URL from 'Webhook URLs' above as its url. Under its http_config, set authorization > credentials to the credential's secret. A fixed token is weaker than a signature: use HTTPS, as anyone who sees one request can forge others.",
	authentication: { schemes: [], takesLogin: true },
	sendsGroups: true,
	// A reminder has the very same body.
	mayRepeatBody: () => true,
	recognizes: isOfGroup,
	// A template can give the body any other layout.
	facts: (get) => (isOfGroup(get) ? factsOfGroupAlert(get) : nestedFacts(get)),
};
