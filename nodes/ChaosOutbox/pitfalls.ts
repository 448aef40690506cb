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

export function pitfallsAfter(context: IExecuteFunctions, { ifNotTried }: Settings): string[] {
	const later = nodesForMessage(context);
	const isSender = (node: NodeTypeAndVersion) =>
		maySend(node) && later.some(({ name }) => name === node.name);
	return later.flatMap(({ name, type, parameters, disabled }) => {
		if (disabled) return [];
		const saved = (parameters ?? {}) as Json;
		const lacksWait =
			type === SENDER_TYPES.discord &&
			at(saved, 'authentication') === 'webhook' &&
			at(saved, 'options', 'wait') !== true;
		return [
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
