// The chosen sender, with what the form says of its proof and its fields.
import { formIn } from '../shared/alerts/form';
import { ALGORITHMS, type Authentication, type Scheme } from '../shared/alerts/scheme';
import { commonFacts } from '../shared/alerts/senders/commonFacts';
import { customSender } from '../shared/alerts/senders/custom';
import { grafanaAuthentication } from '../shared/alerts/senders/grafana';
import type { Get, Sender } from '../shared/alerts/senders/sender';
import { idField, readNamedFields } from '../shared/host/namedFields';
import type { Parameters } from '../shared/input/parameters';
import { asBoolean, asOneOf, asText, refuse, type Reader } from '../shared/input/values';
import * as custom from './customFields';
import { sharedHeader } from './fields';
import type { VersionRules } from './versions';

const asHeaderName: Reader<string> = (value, label) => {
	const name = asText(value, label);
	return /^[\w.-]+$/.test(name) ? name : refuse(label, 'is not a header name', name);
};

const asFormatWith =
	(placeholder: string): Reader<string> =>
	(value, label) => {
		const format = asText(value, label);
		const hasBoth = format.includes(placeholder) && format.includes('{body}');
		if (hasBoth && !/[{}]/.test(format.replace(placeholder, '').replace('{body}', '')))
			return format;
		const examples = `For example: v0:${placeholder}:{body} or {body}${placeholder}`;
		return refuse(label, `must hold ${placeholder} and {body}, once each`, value, examples);
	};

function readCustomScheme(parameters: Parameters, options: Parameters): Scheme {
	const scheme = {
		header: parameters.read(custom.signatureHeader, asHeaderName),
		algorithm: options.maybe(custom.algorithm, asOneOf(ALGORITHMS)),
		encoding: parameters.read(custom.signatureEncoding, asOneOf(['hex', 'base64'])),
	};
	const timeFormat = () => options.maybe(custom.timestampFormat, asFormatWith('{timestamp}'));
	if (parameters.read(custom.signatureFormat, asText) === 'timeAndDigest') {
		return { ...scheme, timestamp: { format: timeFormat() } };
	}
	const prefixes = [parameters.maybe(custom.signaturePrefix, asText) ?? ''];
	const digest = { ...scheme, prefixes, isList: true };
	const header = options.maybe(custom.timestampHeader, asHeaderName);
	const name = options.maybe(custom.signedHeader, asHeaderName);
	if (header && name) {
		const problem = `cannot be used together with '${custom.timestampHeader.displayName}'`;
		refuse(custom.signedHeader.displayName, problem, undefined, 'Remove one of the two options.');
	}
	if (header) return { ...digest, timestamp: { header, format: timeFormat() } };
	if (!name) return digest;
	const format = options.maybe(custom.signedHeaderFormat, asFormatWith('{header}'));
	return { ...digest, signedHeader: { name, format: format ?? custom.signedHeaderFormat.default } };
}

function readCustomAuthentication(parameters: Parameters, options: Parameters): Authentication {
	switch (parameters.read(custom.verification, asOneOf(['signature', 'token', 'header']))) {
		case 'signature':
			return { schemes: [readCustomScheme(parameters, options)] };
		case 'token':
			return { schemes: [], takesLogin: true };
		case 'header':
			return { schemes: [], secretHeader: parameters.read(custom.fixedHeader, asHeaderName) };
	}
}

function withProof(
	sender: Sender,
	rules: VersionRules,
	parameters: Parameters,
	options: Parameters,
): Sender {
	if (sender.name === 'custom') {
		return customSender(
			readCustomAuthentication(parameters, options),
			options.maybe(idField, asText),
			rules.identicalBodiesAreDuplicates ||
				options.maybe(custom.identicalBodies, asBoolean) === true,
		);
	}
	if (sender.name === 'grafana') {
		const timestampHeader = options.maybe(custom.timestampHeader, asHeaderName);
		return { ...sender, authentication: grafanaAuthentication(timestampHeader) };
	}
	const { authentication } = sender;
	const secretHeader = authentication.secretHeader && options.maybe(sharedHeader, asHeaderName);
	return secretHeader ? { ...sender, authentication: { ...authentication, secretHeader } } : sender;
}

export function withSettings(
	chosen: Sender,
	rules: VersionRules,
	parameters: Parameters,
	options: Parameters,
): Sender {
	const sender = withProof(chosen, rules, parameters, options);
	const named = readNamedFields(options);
	const readsLess = (get: Get) =>
		sender.hasOpenLayout && !rules.readsNestedFields && !formIn(get.payload);
	return { ...sender, facts: (get) => (readsLess(get) ? commonFacts : sender.facts)(get, named) };
}
