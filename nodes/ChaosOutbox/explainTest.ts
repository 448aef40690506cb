// A test sends at once and keeps nothing, so notes say what the published Outbox would do.
import type { IExecuteFunctions } from 'n8n-workflow';

import { workflowOf } from '../shared/host/internals/otherNodes';
import { addHint } from '../shared/host/releases';
import { inOneLine } from '../shared/host/reportFailure';
import { isAlive, type OutboxStore } from './drain/outboxStore';
import { layoutOf } from './layout';
import { missingDataAfter } from './missingData';
import { pitfallsAfter } from './pitfalls';
import { cooldownInWords } from './rules/cooldownInWords';
import type { WaitingItem } from './rules/item';
import { quietHoursInWords } from './rules/quietInWords';
import { timeZoneOf, type Settings } from './settings';
import { notesOnSilence, warningsOnSilence } from './silence/inWords';
import { statusInWords } from './status';

const ONLY_THESE_FIELDS =
	'Drag fields from the Outbox only. Once the workflow is published, the nodes before it have no data here.';

/** An input panel shows a hint in the next node. There fields are dragged, often after this test. */
function warnOfMissingData(context: IExecuteFunctions, { channel }: Settings): void {
	const warnings = missingDataAfter(workflowOf(context), context.getNode().name, channel);
	if (warnings.length === 0) addHint(context, ONLY_THESE_FIELDS, 'info', 'inputPane');
	for (const text of warnings) {
		addHint(context, text, 'warning');
		addHint(context, text, 'warning', 'inputPane');
	}
}

export async function explainTest(
	context: IExecuteFunctions,
	settings: Settings,
	outbox: OutboxStore,
	items: WaitingItem[],
): Promise<void> {
	const warn = (text: string | undefined) => text && addHint(context, text, 'warning');
	addHint(context, 'This is a test, so the message goes straight on and is not kept.', 'info');
	const timeZone = timeZoneOf(context);
	const quietHours = quietHoursInWords(items, settings, { now: Date.now(), timeZone });
	const layout = layoutOf(context);
	for (const note of [quietHours, ...notesOnSilence(settings, layout, timeZone)]) {
		if (note) addHint(context, note, 'info');
	}
	warnOfMissingData(context, settings);
	warningsOnSilence(settings, layout).forEach(warn);
	[cooldownInWords(items, settings), ...pitfallsAfter(context, settings)].forEach(warn);
	try {
		const presence = await outbox.presence();
		new Set([await outbox.store.warning?.(), ...(presence?.warnings ?? [])]).forEach(warn);
		if (!presence) return;
		const state = isAlive(presence, Date.now()) ? 'published' : 'unpublished';
		addHint(context, `In the ${state} workflow: ${statusInWords(presence, timeZone)}`, 'info');
	} catch (error) {
		warn(`Once published, nothing could be kept. ${inOneLine(error, [])}`);
	}
}
