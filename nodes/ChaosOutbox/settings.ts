import type {
	IExecuteFunctions,
	INode,
	INodeParameters,
	INodeProperties,
	ITriggerFunctions,
} from 'n8n-workflow';

import { SEVERITIES } from '../shared/alerts/severity';
import { isTestInEditor } from '../shared/host/releases';
import { STORE_NAMES, storeField, type StoreName } from '../shared/host/storeOf';
import { Parameters } from '../shared/input/parameters';
import {
	asAmount,
	asAmountOrZero,
	asBoolean,
	asList,
	asOneOf,
	asText,
	asUrl,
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
	heartbeatUrl?: string;
	/** The option for Not Delivered is set. */
	wantsFallback: boolean;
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

function readSilence(options: Parameters, fixedTo: string | null, isToExpression: boolean) {
	const silence = options.maybe(fields.silenceMinutes, typed(asAmount));
	const checkIn = options.maybe(fields.checkInAt, typed(asClockTime));
	const heartbeatUrl = options.maybe(fields.heartbeatUrl, typed(asUrl));
	const noticesTo = options.maybe(fields.noticesTo, typed(asText)) ?? fixedTo;
	const hasNobodyForNotices = isToExpression && noticesTo === null;
	if (hasNobodyForNotices && (silence ?? checkIn)) {
		const advice = `As '${fields.to.displayName}' is an expression, add this option, and say who gets the daily check-in and the warnings of silence.`;
		refuse(fields.noticesTo.displayName, 'is missing', undefined, advice);
	}
	return {
		noticesTo,
		hasNobodyForNotices,
		silenceMs: silence && silence * MINUTE_MS,
		checkInMinute: checkIn?.minute,
		heartbeatUrl,
		hasHeartbeat: heartbeatUrl !== undefined,
	};
}

function readFallbackMs(options: Parameters, giveUpMs: number): number {
	const { fallbackMinutes, giveUpHours } = fields;
	const minutes = options.maybe(fallbackMinutes, typed(asAmountOrZero));
	if (minutes === undefined) return Math.min(fallbackMinutes.default * MINUTE_MS, giveUpMs / 2);
	if (minutes * MINUTE_MS < giveUpMs) return minutes * MINUTE_MS;
	const advice = `Choose less than '${giveUpHours.displayName}', or the alerts are given up first.`;
	return refuse(fallbackMinutes.displayName, 'is too long', minutes, advice);
}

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
	const isToExpression = options.maybe(fields.to, isExpression) ?? false;
	const fixedTo = isToExpression ? null : (options.maybe(fields.to, asText) ?? null);
	const giveUpMs = giveUp * 60 * MINUTE_MS;
	return {
		...version,
		...readSilence(options, fixedTo, isToExpression),
		wantsFallback: options.maybe(fields.fallbackMinutes, () => true) ?? false,
		fallbackMs: readFallbackMs(options, giveUpMs),
		channel,
		ifNotTried: isFilterMeant ? 'drop' : version.keepsWhatIsNotTried ? 'keep' : 'warn',
		maxLength: channel === 'plain' ? options.maybe(fields.maxLength, asLength) : undefined,
		fixedTo,
		cooldownMs: cooldown * MINUTE_MS,
		quietHours: quietHoursOf(
			options.maybe(quietFrom, typed(asClockTime)),
			options.maybe(quietUntil, typed(asClockTime)),
			[quietFrom.displayName, quietUntil.displayName],
		),
		urgentSeverities:
			options.maybe(urgentSeverities, asSeverities) ??
			asSeverities(urgentSeverities.default, urgentSeverities.displayName),
		giveUpMs,
		store: options.maybe(storeField, typed(asOneOf(STORE_NAMES))) ?? 'file',
	};
}

const OF_DRAINER = [
	fields.silenceMinutes,
	fields.checkInAt,
	fields.heartbeatUrl,
	fields.noticesTo,
	fields.fallbackMinutes,
];

function withoutOptions(node: INode, unwanted: INodeProperties[]): INode {
	const options = { ...(node.parameters.options as INodeParameters) };
	for (const { name } of unwanted) Reflect.deleteProperty(options, name);
	return { ...node, parameters: { ...node.parameters, options } };
}

/**
 * n8n publishes a workflow's other triggers although the Outbox refused its options. A mistake in
 * one that no execution needs must not then fail the alerts.
 */
export const settingsForExecution = (context: IExecuteFunctions): Settings =>
	settingsOf(
		isTestInEditor(context) ? context.getNode() : withoutOptions(context.getNode(), OF_DRAINER),
	);

/** n8n puts a node's parameters into its errors, and hands those to the error workflow. */
export const nodeForErrors = (context: Pick<ITriggerFunctions, 'getNode'>): INode =>
	withoutOptions(context.getNode(), [fields.heartbeatUrl]);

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
