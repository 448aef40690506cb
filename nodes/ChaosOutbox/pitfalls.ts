// What works in a test, and would defeat the Outbox once it is published.
import type { IExecuteFunctions, NodeTypeAndVersion } from 'n8n-workflow';

import { SENDER_TYPES } from '../shared/host/relatedNodes';
import { at, type Json } from '../shared/json';
import { filterIsMeant } from './fields';
import { nodesForMessage } from './layout';
import type { Settings } from './settings';
import { maySend } from './verdict/senders';

const MAY_DROP = /^n8n-nodes-base\.(filter|if|switch)$/;

const IF_STOPPED = {
	keep: `the Outbox keeps it and tries again. If that is meant, turn on the option '${filterIsMeant.displayName}'.`,
	warn: 'it is lost, as this older Outbox counts it as sent. A new Outbox would keep it.',
};

/** The ways that an expression names a node, as they read inside JSON. */
const referencesTo = (name: string) =>
	['$(', '$node[', '$items('].flatMap((start) =>
		["'", '"'].map((quote) => JSON.stringify(start + quote + name + quote).slice(1, -1)),
	);

export function pitfallsAfter(context: IExecuteFunctions, { ifNotTried }: Settings): string[] {
	const { name: own } = context.getNode();
	const earlier = context.getParentNodes(own).map(({ name }) => name);
	const later = nodesForMessage(context);
	const isSender = (node: NodeTypeAndVersion) =>
		maySend(node) && later.some(({ name }) => name === node.name);
	return later.flatMap(({ name, type, parameters, disabled }) => {
		if (disabled) return [];
		const saved = (parameters ?? {}) as Json;
		const text = JSON.stringify(saved);
		const named = earlier.find((each) => referencesTo(each).some((form) => text.includes(form)));
		const lacksWait =
			type === SENDER_TYPES.discord &&
			at(saved, 'authentication') === 'webhook' &&
			at(saved, 'options', 'wait') !== true;
		return [
			named &&
				`"${name}" refers to "${named}", which will have no data once this is published. Use the Outbox's own output. Its option 'To' can carry a recipient.`,
			ifNotTried !== 'drop' &&
				MAY_DROP.test(type) &&
				!context.getParentNodes(name).some(isSender) &&
				context.getChildNodes(name).length > 0 &&
				`If "${name}" stops a message, ${IF_STOPPED[ifNotTried]}`,
			lacksWait &&
				`Turn on the option Wait in "${name}", or Discord does not report a lost message.`,
		].flatMap((pitfall) => pitfall || []);
	});
}
