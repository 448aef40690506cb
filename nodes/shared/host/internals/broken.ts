// Tells the user of an internal that no longer holds: once in the log, and in the node's executions.
import type { IExecuteFunctions } from 'n8n-workflow';

import { addHint } from '../releases';
import { triggerIdOf } from '../triggerId';
import { logWarning } from '../warnings';
import { warningOf, type InternalName } from './names';

export type Context = Pick<IExecuteFunctions, 'getWorkflow' | 'getNode' | 'logger'>;

/** By workflow and node. Empty in an n8n that works as expected. */
const brokenByNode = new Map<string, Set<InternalName>>();

const hinted = new WeakMap<Context, InternalName[]>();

function hint(context: Context, name: InternalName): void {
	const before = hinted.get(context) ?? [];
	if (before.includes(name)) return;
	hinted.set(context, [...before, name]);
	addHint(context, warningOf(name), 'warning');
}

/** Gives whether this is the first time for the node. Never throws, as an alert may be under way. */
export function reportBroken(context: Context, name: InternalName): boolean {
	try {
		const node = triggerIdOf(context);
		const broken = brokenByNode.get(node) ?? new Set();
		const isNew = !broken.has(name);
		brokenByNode.set(node, broken.add(name));
		if (isNew) logWarning(context, warningOf(name));
		hint(context, name);
		return isNew;
	} catch {
		return false;
	}
}

/** A poll, a request and a published Outbox have no hints, so the next execution shows theirs. */
export function showWhatIsBroken(context: IExecuteFunctions): void {
	if (brokenByNode.size === 0) return;
	for (const name of brokenByNode.get(triggerIdOf(context)) ?? []) {
		// The workflow may have left that engine since.
		if (name !== 'v2 engine') hint(context, name);
	}
}

const seenToHold = new Set<InternalName>();

/** The nodes that have waited for each. */
const awaitedBy = new Map<InternalName, Set<string>>();

/** Long enough for a busy n8n, and for one that is still starting its workflows. */
const PATIENCE_MS = 2 * 60_000;

export function noteThatItHolds(name: InternalName): void {
	seenToHold.add(name);
	// n8n was only slow, so the hints stop.
	for (const node of awaitedBy.get(name) ?? []) brokenByNode.get(node)?.delete(name);
	awaitedBy.delete(name);
}

/** For what n8n should do in a moment. Once it has done so in this process, this costs nothing. */
export function expectToHoldSoon(context: Context, name: InternalName): void {
	if (seenToHold.has(name)) return;
	const [nodes, node] = [awaitedBy.get(name) ?? new Set<string>(), triggerIdOf(context)];
	if (nodes.has(node)) return;
	awaitedBy.set(name, nodes.add(node));
	setTimeout(() => seenToHold.has(name) || reportBroken(context, name), PATIENCE_MS).unref();
}
