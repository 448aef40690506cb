import type { IHookFunctions, INodeProperties, IWebhookFunctions } from 'n8n-workflow';

import type { Filters } from '../shared/alerts/filters';
import { ALGORITHMS, type Scheme } from '../shared/alerts/scheme';
import { SENDERS } from '../shared/alerts/senders';
import { customSender } from '../shared/alerts/senders/custom';
import type { Sender, SpecialFilter } from '../shared/alerts/senders/sender';
import * as alertForm from '../shared/host/alertForm';
import { triggerParametersOf } from '../shared/host/parametersOf';
import type { Parameters } from '../shared/input/parameters';
import {
	asBoolean,
	asOneOf,
	asText,
	asWholeNumber,
	refuse,
	type Reader,
} from '../shared/input/values';
import * as custom from './customFields';
import * as fields from './fields';
import { rulesOf, type VersionRules } from './versions';

export type TriggerContext = IWebhookFunctions | IHookFunctions;

export interface Settings {
	sender: Sender;
	rules: VersionRules;
	isNormalized: boolean;
	filters: Filters;
	wantsSample: boolean;
	allowDuplicates: boolean;
	usesRedis: boolean;
	/** Undefined when bursts are not grouped. */
	burstWaitMs: number | undefined;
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

const isOn = (options: Parameters, field: INodeProperties): boolean =>
	options.maybe(field, asBoolean) ?? false;

function readCustomScheme(parameters: Parameters, options: Parameters): Scheme {
	const scheme = {
		header: parameters.read(custom.signatureHeader, asHeaderName),
		algorithm: options.maybe(custom.algorithm, asOneOf(ALGORITHMS)),
		encoding: parameters.read(custom.signatureEncoding, asOneOf(['hex', 'base64'])),
	};
	const beforeBody = () => options.maybe(custom.timestampFormat, asBeforeBody);
	if (parameters.read(custom.signatureFormat, asText) === 'timeAndDigest') {
		return { ...scheme, timestamp: { beforeBody: beforeBody() } };
	}
	const header = options.maybe(custom.timestampHeader, asHeaderName);
	return {
		...scheme,
		prefixes: [parameters.maybe(custom.signaturePrefix, asText) ?? ''],
		isList: true,
		timestamp: header ? { header, beforeBody: beforeBody() } : undefined,
	};
}

function withSettings(
	sender: Sender,
	rules: VersionRules,
	parameters: Parameters,
	options: Parameters,
): Sender {
	if (sender.name === 'custom') {
		const named = {
			id: options.maybe(custom.idField, asText),
			title: options.maybe(custom.titleField, asText),
			severity: options.maybe(custom.severityField, asText),
			status: options.maybe(custom.statusField, asText),
		};
		const bodyIsIdentity =
			rules.identicalBodiesAreDuplicates || isOn(options, custom.identicalBodies);
		return customSender(readCustomScheme(parameters, options), named, bodyIsIdentity);
	}
	const header =
		'sharedSecretHeader' in sender.authentication &&
		options.maybe(fields.sharedHeader, asHeaderName);
	return header ? { ...sender, authentication: { sharedSecretHeader: header } } : sender;
}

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
		isNormalized: alertForm.wantsNormalized(parameters),
		filters: {
			...alertForm.readFilters(parameters.within(fields.filters), hidden),
			ignoreTestEvents: isOn(options, fields.ignoreTestEvents),
			stopsUnknownSeverity: rules.stopsUnknownSeverity,
		},
		wantsSample: parameters.read(fields.testWith, asText) === 'sample',
		allowDuplicates: isOn(options, fields.allowDuplicates),
		usesRedis: options.maybe(fields.duplicateStore, asText) === 'redis',
		burstWaitMs: isOn(options, fields.groupBursts) ? readBurstWait(options) : undefined,
		replaceExistingWebhook: isOn(options, fields.replaceExistingWebhook),
	};
}
