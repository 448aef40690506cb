import type { INodeProperties } from 'n8n-workflow';

import {
	chains,
	eventTypes,
	output,
	severities,
	statuses,
	subscriptionIds,
} from '../shared/host/alertForm';
import { filtersOf, optionsOf } from '../shared/host/fields';
import { keyFieldsOfChaos } from '../shared/host/namedFields';

export const includeBacklog: INodeProperties = {
	displayName: 'Include Unread Backlog',
	name: 'includeBacklog',
	type: 'boolean',
	default: false,
	description:
		'Whether publishing also runs the alerts that are unread by then. Otherwise it starts from now.',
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

export const properties: INodeProperties[] = [output, filters, options];
