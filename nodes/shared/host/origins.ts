// Finds out which of our triggers an item came from, so that its sender need not be guessed.
// Nothing can travel beside an item's JSON for this, as n8n's Code node refuses such items.
import type { IExecuteFunctions, INodeExecutionData, NodeTypeAndVersion } from 'n8n-workflow';

import { chaos } from '../alerts/senders/chaos';
import { Parameters } from '../input/parameters';
import { at, firstText, type Json, type JsonRecord } from '../json';
import type { OriginOf } from '../message/read';
import type { Origin } from '../message/read/alertItem';
import { wantsNormalized } from './alertForm';
import { readNamedFields } from './namedFields';

const TRIGGER_TYPE = /\.chaos(Webhook|Inbox)Trigger$/;

/** With fewer, any row that happens to have those fields would pass for the alert. */
const FEWEST_FIELDS_TO_MATCH_A_PART = 3;

interface Shape {
	fields: string[];
	origin: Origin;
}

/** What goes with the items that leave an Outbox by Not Delivered, where no trigger has run. */
export interface PassedOn {
	origin?: Origin;
	/** Why the first channel did not get them. */
	note?: string;
}

export function notePassedOn(context: IExecuteFunctions, passedOn: PassedOn): void {
	context.getContext('flow').chaosPassedOn = passedOn;
}

export function passedOnIn(context: IExecuteFunctions): PassedOn {
	try {
		return (context.getContext('flow').chaosPassedOn as PassedOn | undefined) ?? {};
	} catch {
		// Not every engine has it.
		return {};
	}
}

const shapeOf = (origin: Origin): Shape => ({
	fields: origin.ownFields ?? ['sender', 'severity', 'payload'],
	origin,
});

function shapesFrom(context: IExecuteFunctions, trigger: NodeTypeAndVersion): Shape[] {
	const items: INodeExecutionData[] = context.getWorkflowDataProxy(0).$(trigger.name).all();
	const saved = (trigger.parameters ?? {}) as Json;
	const option = (name: string) => {
		const value = at(saved, 'options', name);
		return typeof value === 'string' && value[0] === '='
			? context.evaluateExpression(value.slice(1), 0)
			: value;
	};
	const sender = firstText(at(saved, 'sender')) ?? chaos.name;
	const named = readNamedFields(new Parameters(({ name }) => option(name)));
	const isNormalized = wantsNormalized(
		new Parameters((field) => at(saved, field.name) ?? field.default),
	);
	const layouts = new Map(items.map(({ json }) => [JSON.stringify(Object.keys(json)), json]));
	return [...layouts.values()].map((json) =>
		shapeOf(isNormalized ? { sender, named } : { sender, named, ownFields: Object.keys(json) }),
	);
}

/** An item is still the trigger's while it has all of its fields, whatever a node changed or added. */
export function originsIn(context: IExecuteFunctions): OriginOf {
	const { origin } = passedOnIn(context);
	const shapes = context
		.getParentNodes(context.getNode().name, { includeNodeParameters: true })
		.filter(({ type }) => TRIGGER_TYPE.test(type))
		.flatMap((trigger) => {
			try {
				return shapesFrom(context, trigger);
			} catch {
				// It did not run in this execution.
				return [];
			}
		})
		.concat(origin ? shapeOf(origin) : [])
		.sort((a, b) => b.fields.length - a.fields.length);
	const matches = (item: JsonRecord, { fields }: Shape) =>
		fields.every((name) => Object.hasOwn(item, name)) &&
		(fields.length >= FEWEST_FIELDS_TO_MATCH_A_PART || Object.keys(item).length === fields.length);
	return (item) => shapes.find((shape) => matches(item, shape))?.origin;
}
