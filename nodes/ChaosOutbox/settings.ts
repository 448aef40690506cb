import type { INode, ITriggerFunctions } from 'n8n-workflow';

import { SEVERITIES } from '../shared/alerts/severity';
import { STORE_NAMES, storeField, type StoreName } from '../shared/host/storeOf';
import { Parameters } from '../shared/input/parameters';
import {
	asAmount,
	asAmountOrZero,
	asBoolean,
	asList,
	asOneOf,
	asText,
	asWholeNumber,
	refuse,
	type Reader,
} from '../shared/input/values';
import { CHANNEL_NAMES } from '../shared/message/message';
import * as fields from './fields';
import { asClockTime, quietHoursOf } from './rules/quietHours';
import type { Rules } from './rules/rules';
import { rulesOfVersion, type VersionRules } from './versions';

export interface Settings extends Rules, VersionRules {
	/** What becomes of a message that no node tried. With `warn` it is dropped too. */
	ifNotTried: 'keep' | 'drop' | 'warn';
	store: StoreName;
}

const MINUTE_MS = 60_000;

const isExpression = (value: unknown): boolean => typeof value === 'string' && value[0] === '=';

/** These apply between executions, when there is no item to evaluate an expression on. */
const typed =
	<T>(read: Reader<T>): Reader<T> =>
	(value, label) =>
		isExpression(value)
			? refuse(label, 'cannot be an expression', undefined, 'Type its value.')
			: read(value, label);

const asSeverities = typed((value, label) =>
	asList(value, label).map((name) => asOneOf(SEVERITIES)(name, label)),
);

/** Reads the node as it was saved, since a trigger cannot evaluate 'To' or 'Title'. */
export function settingsOf({ parameters: saved, typeVersion }: INode): Settings {
	const parameters = new Parameters((field) => saved[field.name] ?? field.default);
	const options = parameters.within(fields.options);
	const { cooldownMinutes, giveUpHours, quietFrom, quietUntil, urgentSeverities } = fields;
	const cooldown = options.maybe(cooldownMinutes, typed(asAmountOrZero)) ?? cooldownMinutes.default;
	const giveUp = options.maybe(giveUpHours, typed(asAmount)) ?? giveUpHours.default;
	const channel = parameters.read(fields.channel, typed(asOneOf([...CHANNEL_NAMES, 'items'])));
	const version = rulesOfVersion(typeVersion);
	const isFilterMeant = options.maybe(fields.filterIsMeant, typed(asBoolean));
	const asLength = typed(asWholeNumber(fields.maxLength.typeOptions.minValue));
	return {
		...version,
		channel,
		ifNotTried: isFilterMeant ? 'drop' : version.keepsWhatIsNotTried ? 'keep' : 'warn',
		maxLength: channel === 'plain' ? options.maybe(fields.maxLength, asLength) : undefined,
		fixedTo:
			options.maybe(fields.to, (to, label) => (isExpression(to) ? null : asText(to, label))) ??
			null,
		cooldownMs: cooldown * MINUTE_MS,
		quietHours: quietHoursOf(
			options.maybe(quietFrom, typed(asClockTime)),
			options.maybe(quietUntil, typed(asClockTime)),
			[quietFrom.displayName, quietUntil.displayName],
		),
		urgentSeverities:
			options.maybe(urgentSeverities, asSeverities) ??
			asSeverities(urgentSeverities.default, urgentSeverities.displayName),
		giveUpMs: giveUp * 60 * MINUTE_MS,
		store: options.maybe(storeField, typed(asOneOf(STORE_NAMES))) ?? 'file',
	};
}

/** n8n takes any text as its time zone, and one that JavaScript refuses must not stop the queue. */
export function timeZoneOf(context: Pick<ITriggerFunctions, 'getTimezone'>): string {
	const timeZone = context.getTimezone();
	try {
		new Date().toLocaleString('en', { timeZone });
		return timeZone;
	} catch {
		return 'UTC';
	}
}
