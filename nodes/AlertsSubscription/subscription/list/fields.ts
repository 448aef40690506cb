// The fields in which Create is given a list.
import type { IDisplayOptions, INodeProperties } from 'n8n-workflow';

import { columnChoice, decimalMark, listSource, shownWhen } from '../../../shared/host/fields';
import type { Item } from '../../../shared/host/itemLoop';
import type { Parameters } from '../../../shared/input/parameters';
import { asOneOf, asText } from '../../../shared/input/values';
import { FROM_1_3, ONLY_1_2, rulesOfVersion } from '../../versions';
import { readAlertList, type ListedAlert } from './alertList';

export const source: INodeProperties = {
	...listSource('Alert Source', 'alertSource'),
	hint: 'Safe to run again: a subscription that exists is given back, not made twice',
};

export const IS_CHOSEN = { alertSource: ['list', 'items'] };

const alertList: INodeProperties = {
	displayName: 'Alert List',
	name: 'alertList',
	type: 'string',
	typeOptions: { rows: 6 },
	required: true,
	default: '',
	placeholder: 'e.g. ETH below 3,000\nBTC above 150k\nSOL down 10%',
	description:
		'One alert per line, or cells pasted with their header, such as Asset, Condition and Price. For other types of alert, name the columns as the fields under Enter Below.',
};

const listWithHint = (show: NonNullable<IDisplayOptions['show']>, hint: string) =>
	shownWhen({ alertSource: ['list'], ...show }, { ...alertList, hint });

export const fields = [
	source,
	...listWithHint(
		ONLY_1_2,
		"Changing or removing a line leaves its old subscription at Chaos. A newly added node has the option 'Remove Unlisted' for that.",
	),
	...listWithHint(
		FROM_1_3,
		"A changed or removed line leaves its old subscription at Chaos, unless the option 'Remove Unlisted' is on",
	),
];

const COLUMN_OPTIONS = {
	type: columnChoice('Alert Type', 'typeColumn', 'Kind', true),
	asset: columnChoice('Asset', 'assetColumn', 'Name'),
	condition: columnChoice('Condition', 'conditionColumn', 'Side'),
	target_price: columnChoice('Target Price', 'priceColumn', 'Buy At', true),
	change_percent: columnChoice('Change', 'changeColumn', 'Swing', true),
};

export const options = shownWhen(
	{ '/alertSource': IS_CHOSEN.alertSource },
	...Object.values(COLUMN_OPTIONS),
	decimalMark,
);

/** Undefined if the alert is entered in the form. */
export function readRows(
	{ parameters, checks, allInput, run }: Item,
	added: Parameters,
): ListedAlert[] | undefined {
	const chosen = parameters.read(source, asText);
	if (chosen === 'form') return undefined;
	const columns = Object.entries(COLUMN_OPTIONS).map(
		([key, field]) => [key, added.maybe(field, asText)] as const,
	);
	const settings = {
		columns: Object.fromEntries(columns),
		decimalMark: added.maybe(decimalMark, asOneOf(['.', ','])),
		checks,
		refusesDoubts: rulesOfVersion(run.version).refusesDoubts,
	};
	if (chosen === 'list') {
		return parameters.read(alertList, (list, label) => readAlertList(list, label, settings));
	}
	const input = allInput();
	// Reversed, so that the first of two items with one row number counts.
	const indexes = new Map<unknown, number>(
		input.map((json, index) => [json.row_number ?? index + 1, index] as const).reverse(),
	);
	return readAlertList(input, 'Input', settings).map((row) => ({
		...row,
		inputIndex: indexes.get(row.number),
	}));
}
