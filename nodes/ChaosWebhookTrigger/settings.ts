import type {
	IExecuteFunctions,
	IHookFunctions,
	INodeProperties,
	IWebhookFunctions,
} from 'n8n-workflow';

import type { Filters } from '../shared/alerts/filters';
import { SENDERS } from '../shared/alerts/senders';
import type { NamedFields, Sender, SpecialFilter } from '../shared/alerts/senders/sender';
import * as alertForm from '../shared/host/alertForm';
import { readNamedFields } from '../shared/host/namedFields';
import { triggerParametersOf } from '../shared/host/parametersOf';
import type { Parameters } from '../shared/input/parameters';
import { asBoolean, asText, asWholeNumber, refuse, type Reader } from '../shared/input/values';
import { at, type Json } from '../shared/json';
import type { BurstRules } from './bursts';
import * as fields from './fields';
import { withSettings } from './senderSettings';
import { rulesOf, type VersionRules } from './versions';

export type TriggerContext = IWebhookFunctions | IHookFunctions;

export interface Settings {
	sender: Sender;
	rules: VersionRules;
	named: NamedFields;
	isNormalized: boolean;
	filters: Filters;
	wantsSample: boolean;
	allowDuplicates: boolean;
	usesRedis: boolean;
	/** Undefined when bursts are not grouped. */
	burst: BurstRules | undefined;
	replaceExistingWebhook: boolean;
}

const asSender: Reader<Sender> = (value, label) =>
	SENDERS.find(({ name }) => name === value) ?? refuse(label, 'is not a known sender', value);

const isOn = (options: Parameters, field: INodeProperties): boolean =>
	options.maybe(field, asBoolean) ?? false;

function readBurstWait(options: Parameters): number {
	const { minValue, maxValue } = fields.burstWait.typeOptions;
	return (
		options.maybe(fields.burstWait, asWholeNumber(minValue, maxValue)) ?? fields.burstWait.default
	);
}

export function registersItself(context: TriggerContext): boolean {
	return (
		context.getNodeParameter(fields.sender.name) === 'chaos' &&
		context.getNodeParameter(fields.registration.name, 'manual') === 'automatic'
	);
}

export const usesRedis = (context: IExecuteFunctions): boolean =>
	context.getNodeParameter(`${fields.options.name}.${fields.duplicateStore.name}`, 0, '') ===
	'redis';

/** As it is saved: an expression may have given another result for the request. */
export const mayAllowDuplicates = (context: IExecuteFunctions): boolean =>
	Boolean(
		at(context.getNode().parameters as Json, fields.options.name, fields.allowDuplicates.name),
	);

export function readSettings(context: TriggerContext): Settings {
	const parameters = triggerParametersOf(context);
	const options = parameters.within(fields.options);
	const chosen = parameters.read(fields.sender, asSender);
	const rules = rulesOf(context.getNode().typeVersion, chosen);
	const sender = withSettings(chosen, rules, parameters, options);
	// A filter left over from another sender is hidden, so it must not drop alerts.
	const hidden = [alertForm.chains, alertForm.subscriptionIds].filter(
		({ name }) => !sender.specialFilters?.includes(name as SpecialFilter),
	);
	if (!rules.filtersSeverity) hidden.push(alertForm.severities);
	return {
		sender,
		rules,
		named: readNamedFields(options),
		isNormalized: alertForm.wantsNormalized(parameters),
		filters: {
			...alertForm.readFilters(parameters.within(fields.filters), hidden),
			ignoreTestEvents: isOn(options, fields.ignoreTestEvents),
			stopsUnknownSeverity: rules.stopsUnknownSeverity,
		},
		wantsSample: parameters.read(fields.testWith, asText) === 'sample',
		allowDuplicates: isOn(options, fields.allowDuplicates),
		usesRedis: options.maybe(fields.duplicateStore, asText) === 'redis',
		burst:
			(options.maybe(fields.groupBursts, asBoolean) ?? rules.groupsBurstsByDefault)
				? { quietMs: readBurstWait(options), endsEarly: rules.endsGroupsEarly }
				: undefined,
		replaceExistingWebhook: isOn(options, fields.replaceExistingWebhook),
	};
}
