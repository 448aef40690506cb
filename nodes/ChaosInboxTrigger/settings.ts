import { whyLeftOut } from '../shared/alerts/filters';
import { keyOf } from '../shared/alerts/key';
import type { Normalized } from '../shared/alerts/normalize';
import { chaos } from '../shared/alerts/senders/chaos';
import { getterOf, type NamedFields } from '../shared/alerts/senders/sender';
import { outputOf, readFilters, wantsNormalized } from '../shared/host/alertForm';
import { readNamedFields } from '../shared/host/namedFields';
import type { Parameters } from '../shared/input/parameters';
import { asBoolean, asOneOf } from '../shared/input/values';
import { at, type JsonRecord } from '../shared/json';
import * as fields from './fields';

export interface Settings {
	named: NamedFields;
	includeBacklog: boolean;
	markRead: boolean;
	passes(alert: Normalized): boolean;
	itemOf(alert: Normalized): JsonRecord;
}

/** Whether it goes on from its place after the workflow was unpublished. */
export const catchesUp = (parameters: Parameters): boolean =>
	parameters.read(fields.whenPublished, asOneOf(fields.WAYS_TO_START)) === 'goOn';

export function readSettings(parameters: Parameters): Settings {
	const options = parameters.within(fields.options);
	const filters = readFilters(parameters.within(fields.filters));
	const [named, isNormalized] = [readNamedFields(options), wantsNormalized(parameters)];
	return {
		named,
		includeBacklog: options.maybe(fields.includeBacklog, asBoolean) ?? false,
		markRead: options.maybe(fields.markRead, asBoolean) ?? false,
		passes: (alert) => whyLeftOut(filters, alert, [at(alert.payload, 'severity')]) === undefined,
		itemOf(alert) {
			const { about } = chaos.facts(getterOf(alert.payload), named);
			return outputOf({ ...alert, key: keyOf(chaos.name, about) }, isNormalized);
		},
	};
}
