// n8n runs a node once for each input item, so one that follows a list of five asks five times.
import type { Item, Run } from '../shared/host/itemLoop';
import type { Operation } from '../shared/host/operations';
import type { JsonRecord } from '../shared/json';
import { rulesOfVersion } from './versions';
import { subscriptionId } from './subscription/locator';

interface Done {
	request: string;
	result: JsonRecord | JsonRecord[];
}

/** The latest request about each subscription, so that changing one there and back is two changes. */
const doneIn = new WeakMap<Run, Map<string, Done>>();

function requestOf({ parameters, client }: Item, { fields }: Operation) {
	const valueOf = (field: Operation['fields'][number]) => parameters.read(field, (value) => value);
	const request = JSON.stringify([client.credential, fields.map(valueOf)]);
	const subject = fields.find(({ name }) => name === subscriptionId.name);
	return { request, subject: subject ? JSON.stringify(valueOf(subject)) : request };
}

/** @param canRepeat false if Chaos would refuse the second request, which no version then sends */
export const oncePerRun = (operation: Operation, { canRepeat = true } = {}): Operation => ({
	...operation,
	async run(item) {
		const { actsOnce } = rulesOfVersion(item.run.version);
		if (!actsOnce && canRepeat) return await operation.run(item);
		const done = doneIn.get(item.run) ?? new Map<string, Done>();
		doneIn.set(item.run, done);
		const { request, subject } = requestOf(item, operation);
		const before = done.get(subject);
		if (before?.request === request) return actsOnce ? [] : structuredClone(before.result);
		const result = await operation.run(item);
		done.set(subject, { request, result });
		return result;
	},
});
