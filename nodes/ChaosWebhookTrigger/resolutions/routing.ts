// A resolution must take the way that its problem took, and many senders give it another severity.
import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import { SEVERITIES, type Severity } from '../../shared/alerts/severity';
import { messageOf } from '../../shared/failure';
import { isRoutedBySeverity } from '../../shared/host/severityRouting';
import { placeInStoreOf, storeOf } from '../../shared/host/storeOf';
import { warnAndLog } from '../../shared/host/warnings';
import { usesRedis } from '../settings';
import { problemNoteOf, type ProblemNote } from './problemNote';
import { SeverityHistory, type Past } from './severityHistory';

/** One for each copy of the resolution, worst first. */
function severitiesOf(note: ProblemNote, past: Past | undefined, isRouted: boolean): Severity[] {
	const { severity, isKeyKnown, end } = note;
	const saysLittle = severity === 'unknown' || severity === 'info';
	if (isRouted && saysLittle && !past?.isKnown && !end?.isPlanned) return [...SEVERITIES];
	const had = past?.severities ?? end?.severities ?? [];
	// A guess may add a way for it to take, but must leave it its own.
	const keepsOwn = had.length === 0 || !saysLittle || (!isKeyKnown && isRouted);
	const all = SEVERITIES.filter((each) => had.includes(each) || (each === severity && keepsOwn));
	if (isRouted) return all;
	return isKeyKnown || severity === 'unknown' ? all.slice(0, 1) : [severity];
}

/** Never fails: without the store, a resolution goes to more people rather than fewer. */
async function recorded(
	context: IExecuteFunctions,
	notes: ProblemNote[],
): Promise<Map<ProblemNote, Past>> {
	try {
		const store = storeOf(context, usesRedis(context) ? 'redis' : 'file');
		return await new SeverityHistory(store, placeInStoreOf(context), Date.now()).record(notes);
	} catch (error) {
		warnAndLog(context, `The trigger could not keep its problems' severities: ${messageOf(error)}`);
		return new Map();
	}
}

/** @param items each paired with the input item that it is */
export async function withSeveritiesOfProblems(
	context: IExecuteFunctions,
	items: Array<INodeExecutionData & { pairedItem: { item: number } }>,
): Promise<INodeExecutionData[]> {
	const input = context.getInputData();
	const notes = items.map(({ pairedItem }) => {
		const note = problemNoteOf(input[pairedItem.item]);
		// People hear of a retried alert now, and its old time must not replace a newer one.
		return note && !note.end && context.getMode() === 'retry'
			? { ...note, time: Date.now() }
			: note;
	});
	if (!notes.some(Boolean)) return items;
	const pasts = await recorded(
		context,
		notes.flatMap((note) => note ?? []),
	);
	const isRouted = notes.some((note) => note?.end) && isRoutedBySeverity(context);
	return items.flatMap((item, index) => {
		const note = notes[index];
		if (!note?.end) return item;
		return severitiesOf(note, pasts.get(note), isRouted).map((severity) => ({
			...item,
			json: { ...item.json, severity },
		}));
	});
}
