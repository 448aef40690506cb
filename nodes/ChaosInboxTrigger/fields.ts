import type { INodeProperties } from 'n8n-workflow';

import {
	chains,
	eventTypes,
	output,
	severities,
	statuses,
	subscriptionIds,
} from '../shared/host/alertForm';
import { filtersOf, notice, optionsOf, shownWhen } from '../shared/host/fields';
import { keyFieldsOfChaos } from '../shared/host/namedFields';

export const VERSIONS = [1, 1.1];

export const WAYS_TO_START = ['goOn', 'fromNow'] as const;

export const whenPublished: INodeProperties = {
	displayName: 'When Published Again',
	name: 'whenPublished',
	type: 'options',
	noDataExpression: true,
	options: [
		{ name: 'Go On From Where It Stopped', value: 'goOn' },
		{ name: 'Start From Now', value: 'fromNow' },
	],
	default: 'fromNow',
	description:
		'What happens to the alerts that came while the workflow was unpublished. You can still choose after unpublishing.',
};

const afterUnpublishing = [
	...shownWhen({ '@version': [1] }, whenPublished),
	...shownWhen({ '@version': [{ _cnd: { gte: 1.1 } }] }, { ...whenPublished, default: 'goOn' }),
	...shownWhen(
		{ whenPublished: ['goOn'] },
		notice(
			'gapRuns',
			'Alerts that come while the workflow is unpublished run when you publish it again, if they pass the filters then. A new workflow, a copy or another Chaos account starts from now.',
		),
	),
	...shownWhen(
		{ whenPublished: ['fromNow'] },
		notice(
			'gapIsSkipped',
			'Alerts that come while the workflow is unpublished are skipped. To miss none while you edit, leave it published.',
		),
	),
];

export const includeBacklog: INodeProperties = {
	displayName: 'Include Unread Backlog',
	name: 'includeBacklog',
	type: 'boolean',
	default: false,
	description: 'Whether publishing also runs the older alerts that are unread by then',
};

export const markRead: INodeProperties = {
	displayName: 'Mark Read',
	name: 'markRead',
	type: 'boolean',
	default: false,
	description:
		'Whether to mark each alert read at Chaos as it starts the workflow. Other workflows still get it.',
};

export const filters = filtersOf(severities, statuses, eventTypes, chains, subscriptionIds);

export const options = optionsOf(includeBacklog, keyFieldsOfChaos, markRead);

export const properties: INodeProperties[] = [output, ...afterUnpublishing, filters, options];
