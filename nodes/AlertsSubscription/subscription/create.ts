import type { INodeProperties } from 'n8n-workflow';

import { asFailure, Failure } from '../../shared/failure';
import { optionsOf, shownWhen } from '../../shared/host/fields';
import type { Item } from '../../shared/host/itemLoop';
import type { Operation } from '../../shared/host/operations';
import { asBoolean, refuse } from '../../shared/input/values';
import { only, type JsonRecord } from '../../shared/json';
import { BEFORE_1_2, FROM_1_2, FROM_1_3, rulesOfVersion } from '../versions';
import { alertFields, readAlert } from './alert';
import * as delivery from './delivery';
import {
	createSubscription,
	KnownSubscriptions,
	type Outcome,
} from './existing/knownSubscriptions';
import * as list from './list/fields';
import type { ListedAlert } from './list/alertList';
import { removeUnlisted, store } from './unlisted/fields';
import type { Recorder } from './unlisted/recorder';
import { readingOfForm, withWarnings } from './values/reading';

const NOT_OWN =
	'This node has no record of creating it, so changing or removing its line will leave it at Chaos.';

const allowDuplicates: INodeProperties = {
	displayName: 'Allow Duplicates',
	name: 'allowDuplicates',
	type: 'boolean',
	default: false,
	description:
		'Whether to create a subscription even if the same one exists. Each of its alerts then comes twice.',
};

const ownWebhook = [delivery.webhookUrl, delivery.webhookSecret];
const options = optionsOf(
	...ownWebhook,
	allowDuplicates,
	...list.options,
	...shownWhen(FROM_1_3, removeUnlisted, store),
);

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
	forEvery: { warning: string; fields: JsonRecord },
): Promise<JsonRecord[]> {
	const results: JsonRecord[] = [];
	let createdCount = 0;
	for (const { alert, label, inputIndex, warnings } of rows) {
		let result: JsonRecord;
		try {
			const { subscription, alreadyExisted, warning } = await subscribe(alert);
			if (warning) checks.warn(label ? `'${label}': ${warning}` : warning);
			if (!alreadyExisted) createdCount++;
			// What tells one row from another comes first, so that it shows without scrolling.
			const what = only(subscription, (key) => key === 'name');
			const doubts = rulesOfVersion(run.version).refusesDoubts ? warnings : [];
			const all = [...doubts, warning, forEvery.warning].filter(Boolean).join(' ');
			const first = { ...what, alreadyExisted, ...forEvery.fields, warning: all };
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

export async function createAll(
	item: Item,
	recorder?: Recorder,
): Promise<JsonRecord | JsonRecord[]> {
	const { parameters, client, checks, run } = item;
	const added = parameters.within(options);
	const rows = list.readRows(item, added) ?? [
		withWarnings(readingOfForm(item), (reading) => readAlert(parameters, reading)),
	];
	const wanted = delivery.readDelivery(parameters, added, client);
	const noChannel = delivery.warningOfNoChannel(wanted.channels, wanted.webhook);
	if (noChannel) checks.warn(noChannel);
	if (!rulesOfVersion(run.version).findsExisting) {
		return await createSubscription(client, rows[0].alert, wanted);
	}

	const removes = recorder && added.ifAdded(removeUnlisted, asBoolean);
	const looks = !added.ifAdded(allowDuplicates, asBoolean);
	if (removes && !looks) {
		refuse(removeUnlisted.displayName, `cannot go with '${allowDuplicates.displayName}'`);
	}
	const known = KnownSubscriptions.of(run, client);
	if (looks) {
		await known.checkList(
			client,
			rows.map(({ alert }) => alert),
		);
		if (recorder) recorder.existingCount = await known.count(client);
	}
	async function subscribe(alert: JsonRecord): Promise<Outcome> {
		const outcome = await (looks
			? known.findOrCreate(client, alert, wanted)
			: known.create(client, alert, wanted));
		const isOwn = await recorder?.note(client, alert, wanted, outcome);
		const isForeign = removes && !isOwn && !recorder.storeFailure;
		return isForeign ? { ...outcome, warning: `${outcome.warning} ${NOT_OWN}`.trim() } : outcome;
	}
	const fields: JsonRecord = removes ? { removed: false } : {};
	return await createEach(item, rows, subscribe, { warning: noChannel, fields });
}

export const create: Operation = {
	name: 'Create',
	value: 'create',
	action: 'Create a subscription',
	description: 'Have Chaos watch for one thing, or for a whole list',
	fields: [
		...shownWhen(FROM_1_2, ...list.fields),
		...alertFields.map(hiddenForLists),
		{ ...delivery.channels, displayName: 'Channels (In-App and Webhook by Default)' },
		...shownWhen(BEFORE_1_2, optionsOf(...ownWebhook)),
		...shownWhen(FROM_1_2, options),
	],
	source: list.source,
	run: createAll,
};
