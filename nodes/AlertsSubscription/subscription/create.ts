import type { INodeProperties } from 'n8n-workflow';

import { asFailure, Failure } from '../../shared/failure';
import { optionsOf, shownWhen } from '../../shared/host/fields';
import type { Item } from '../../shared/host/itemLoop';
import type { Operation } from '../../shared/host/operations';
import { asBoolean } from '../../shared/input/values';
import { only, type JsonRecord } from '../../shared/json';
import { alertFields, readAlert } from './alert';
import * as delivery from './delivery';
import {
	createSubscription,
	KnownSubscriptions,
	type Outcome,
} from './existing/knownSubscriptions';
import * as list from './list/fields';
import type { ListedAlert } from './list/alertList';

/** From this version on, Create looks for a subscription that exists, and takes lists. */
export const FINDS_EXISTING_FROM = 1.2;

const NEWER = { '@version': [{ _cnd: { gte: FINDS_EXISTING_FROM } }] };
const OLDER = { '@version': [{ _cnd: { lt: FINDS_EXISTING_FROM } }] };

const allowDuplicates: INodeProperties = {
	displayName: 'Allow Duplicates',
	name: 'allowDuplicates',
	type: 'boolean',
	default: false,
	description:
		'Whether to create a subscription even if the same one exists. Each of its alerts then comes twice.',
};

const ownWebhook = [delivery.webhookUrl, delivery.webhookSecret];
const options = optionsOf(...ownWebhook, allowDuplicates, ...list.options);

const hiddenForLists = (field: INodeProperties): INodeProperties => ({
	...field,
	displayOptions: { ...field.displayOptions, hide: list.IS_CHOSEN },
});

function failureInRow(error: unknown, label: string, createdCount: number): Failure {
	const { message, parts } = asFailure(error);
	const before = createdCount > 0 ? `Created before it: ${createdCount}.` : '';
	const advice = `${parts.advice ?? ''} ${before}`.trim();
	return new Failure(`'${label}': ${message}`, { ...parts, advice });
}

async function createEach(
	{ client, checks, run }: Item,
	rows: ListedAlert[],
	subscribe: (alert: JsonRecord) => Promise<Outcome>,
): Promise<JsonRecord[]> {
	const results: JsonRecord[] = [];
	let createdCount = 0;
	for (const { alert, label, inputIndex } of rows) {
		let result: JsonRecord;
		try {
			const { subscription, alreadyExisted, warning } = await subscribe(alert);
			if (warning) checks.warn(label ? `'${label}': ${warning}` : warning);
			if (!alreadyExisted) createdCount++;
			// What tells one row from another comes first, so that it shows without scrolling.
			const what = only(subscription, (key) => key === 'name');
			const first = { ...what, alreadyExisted, warning };
			result = { ...first, ...subscription, ...first };
		} catch (error) {
			const failure = label ? failureInRow(error, label, createdCount) : asFailure(error);
			const report = client.stop?.aborted ? undefined : run.reportOf(failure, client.secrets);
			if (!report) throw failure;
			result = report;
		}
		if (inputIndex !== undefined) run.pair(result, inputIndex);
		results.push(result);
	}
	return results;
}

export const create: Operation = {
	name: 'Create',
	value: 'create',
	action: 'Create a subscription',
	description: 'Have Chaos watch for one thing, or for a whole list',
	fields: [
		...shownWhen(NEWER, ...list.fields),
		...alertFields.map(hiddenForLists),
		{ ...delivery.channels, displayName: 'Channels (In-App and Webhook by Default)' },
		...shownWhen(OLDER, optionsOf(...ownWebhook)),
		...shownWhen(NEWER, options),
	],
	source: list.source,
	async run(item) {
		const { parameters, client, checks, run } = item;
		const added = parameters.within(options);
		const rows = list.readRows(item, added) ?? [{ alert: readAlert(parameters, checks) }];
		const wanted = delivery.readDelivery(parameters, added, client);
		if (run.version < FINDS_EXISTING_FROM)
			return await createSubscription(client, rows[0].alert, wanted);

		const known = KnownSubscriptions.of(run, client);
		if (added.ifAdded(allowDuplicates, asBoolean)) {
			return await createEach(item, rows, (alert) => known.create(client, alert, wanted));
		}
		await known.checkList(
			client,
			rows.map(({ alert }) => alert),
		);
		return await createEach(item, rows, (alert) => known.findOrCreate(client, alert, wanted));
	},
};
