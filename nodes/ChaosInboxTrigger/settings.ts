import { whyLeftOut, type Filters } from '../shared/alerts/filters';
import type { Normalized } from '../shared/alerts/normalize';
import * as alertForm from '../shared/host/alertForm';
import type { Parameters } from '../shared/input/parameters';
import { asBoolean, asList, asText } from '../shared/input/values';
import { at } from '../shared/json';
import * as fields from './fields';

export interface Settings {
	isNormalized: boolean;
	includeBacklog: boolean;
	markRead: boolean;
	passes(alert: Normalized): boolean;
}

export function readSettings(parameters: Parameters): Settings {
	const options = parameters.within(fields.options);
	const added = parameters.within(fields.filters);
	const filters: Filters = {
		severities: added.read(alertForm.severities, asList),
		statuses: added.read(alertForm.statuses, asList),
		eventTypes: added.read(alertForm.eventTypes, asList),
		chains: added.read(alertForm.chains, asList),
		subscriptionIds: added.read(alertForm.subscriptionIds, asList),
		ignoreTestEvents: false,
		stopsUnknownSeverity: false,
	};
	return {
		isNormalized: parameters.read(alertForm.output, asText) === 'normalized',
		includeBacklog: options.maybe(fields.includeBacklog, asBoolean) ?? false,
		markRead: options.maybe(fields.markRead, asBoolean) ?? false,
		passes: (alert) => whyLeftOut(filters, alert, [at(alert.payload, 'severity')]) === undefined,
	};
}
