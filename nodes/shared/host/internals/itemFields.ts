// What a trigger tells its execution travels beside an item's JSON, where no sender can forge it.
import type { IExecuteFunctions, INodeExecutionData } from 'n8n-workflow';

import { reportBroken } from './broken';
import { runsOnEngineV2 } from './engineV2';

/** Executions are queued and retried across upgrades, so the stored names must not change. */
const STORED_NAMES = {
	duplicateKeys: 'chaosDuplicateKeys',
	problemNote: 'chaosProblem',
	sampleReason: 'chaosSampleReason',
	testHints: 'chaosTestHints',
	testProblem: 'chaosTestProblem',
	inboxMarker: 'chaosInboxTicket',
	outboxMarker: 'chaosOutbox',
};

type Field = keyof typeof STORED_NAMES;

export const withField = (
	item: INodeExecutionData,
	field: Field,
	value: object | string,
): INodeExecutionData => ({ ...item, [STORED_NAMES[field]]: value }) as INodeExecutionData;

export const fieldOf = (item: INodeExecutionData | undefined, field: Field): unknown =>
	item?.[STORED_NAMES[field]];

/** For items that go straight to the user's nodes: n8n's Code node fails on a field it does not know. */
export const withoutFields = (items: INodeExecutionData[]): INodeExecutionData[] =>
	items.map(({ json }) => ({ json }));

const hasField = (context: IExecuteFunctions, field: Field) =>
	context.getInputData().some((item) => fieldOf(item, field) !== undefined);

/** For an execution whose items were given the field. Warns if so. */
export function noticeLostField(context: IExecuteFunctions, field: Field): boolean {
	const isLost = !hasField(context, field);
	if (isLost) reportBroken(context, 'item fields');
	return isLost;
}

/** For a later node. A trigger's own step takes its fields off, so they show that it was skipped. */
export function checkTriggerStep(context: IExecuteFunctions): void {
	if (!['webhook', 'trigger'].includes(context.getMode())) return;
	if (!hasField(context, 'duplicateKeys') && !hasField(context, 'inboxMarker')) return;
	if (!runsOnEngineV2(context)) reportBroken(context, 'trigger step');
}
