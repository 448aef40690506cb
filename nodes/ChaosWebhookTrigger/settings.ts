import type { IHookFunctions, INodeProperties, IWebhookFunctions } from 'n8n-workflow';

import { Parameters } from '../shared/input/parameters';
import { asBoolean, asList, asOneOf, asText, refuse, type Reader } from '../shared/input/values';
import * as fields from './fields';
import type { Filters } from '../shared/alerts/filters';
import type { FilterName } from '../shared/alerts/senders/sender';
import { SENDERS } from '../shared/alerts/senders';
import { customSender } from '../shared/alerts/senders/custom';
import type { Sender } from '../shared/alerts/senders/sender';

export type TriggerContext = IWebhookFunctions | IHookFunctions;

export interface Settings {
	sender: Sender;
	isNormalized: boolean;
	filters: Filters;
	allowDuplicates: boolean;
	replaceExistingWebhook: boolean;
}

const asSender: Reader<Sender> = (value, label) =>
	SENDERS.find(({ name }) => name === value) ?? refuse(label, 'is not a known sender', value);

const asHeaderName: Reader<string> = (value, label) => {
	const name = asText(value, label);
	return /^[\w.-]+$/.test(name) ? name : refuse(label, 'is not a header name', name);
};

/** Gives what stands before the body. Without a separator, digits could slide into the body. */
const asBeforeBody: Reader<string> = (value, label) =>
	/^([^{}]*\{timestamp\}[^{}\d][^{}]*)\{body\}$/.exec(asText(value, label))?.[1] ??
	refuse(
		label,
		'must hold {timestamp}, a separator, then {body}',
		value,
		'For example: v0:{timestamp}:{body}',
	);

function readCustomSender(parameters: Parameters, options: Parameters): Sender {
	const header = options.maybe(fields.timestampHeader, asHeaderName);
	const scheme = {
		header: parameters.read(fields.signatureHeader, asHeaderName),
		prefixes: [parameters.maybe(fields.signaturePrefix, asText) ?? ''],
		encoding: parameters.read(fields.signatureEncoding, asOneOf(['hex', 'base64'])),
		timestamp: header
			? { header, beforeBody: options.maybe(fields.timestampFormat, asBeforeBody) }
			: undefined,
	};
	return customSender(scheme, options.maybe(fields.idField, asText));
}

function readSender(parameters: Parameters, options: Parameters): Sender {
	const sender = parameters.read(fields.sender, asSender);
	if (sender.name === 'custom') return readCustomSender(parameters, options);
	const header =
		'sharedSecretHeader' in sender.authentication &&
		options.maybe(fields.sharedHeader, asHeaderName);
	return header ? { ...sender, authentication: { sharedSecretHeader: header } } : sender;
}

export function registersItself(context: TriggerContext): boolean {
	return (
		context.getNodeParameter(fields.sender.name) === 'chaos' &&
		context.getNodeParameter(fields.registration.name, 'manual') === 'automatic'
	);
}

export function readSettings(context: TriggerContext): Settings {
	const parameters = new Parameters((field) => context.getNodeParameter(field.name, field.default));
	const options = parameters.within(fields.options);
	const filters = parameters.within(fields.filters);
	const sender = readSender(parameters, options);
	const isOn = (field: INodeProperties) => options.maybe(field, asBoolean) ?? false;
	// A filter left over from another sender is hidden, so it must not drop alerts.
	const list = (field: INodeProperties) =>
		sender.filters.includes(field.name as FilterName) ? filters.read(field, asList) : [];
	return {
		sender,
		isNormalized: parameters.read(fields.output, asText) === 'normalized',
		filters: {
			severities: list(fields.severities),
			eventTypes: list(fields.eventTypes),
			chains: list(fields.chains),
			subscriptionIds: list(fields.subscriptionIds),
			ignoreTestEvents: isOn(fields.ignoreTestEvents),
		},
		allowDuplicates: isOn(fields.allowDuplicates),
		replaceExistingWebhook: isOn(fields.replaceExistingWebhook),
	};
}
