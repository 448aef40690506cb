import { whyLeftOut } from '../shared/alerts/filters';
import type { Normalized } from '../shared/alerts/normalize';
import { readFilters, wantsNormalized } from '../shared/host/alertForm';
import type { Parameters } from '../shared/input/parameters';
import { asBoolean } from '../shared/input/values';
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
	const filters = readFilters(parameters.within(fields.filters));
	return {
		isNormalized: wantsNormalized(parameters),
		includeBacklog: options.maybe(fields.includeBacklog, asBoolean) ?? false,
		markRead: options.maybe(fields.markRead, asBoolean) ?? false,
		passes: (alert) => whyLeftOut(filters, alert, [at(alert.payload, 'severity')]) === undefined,
	};
}
