import type { INodeProperties } from 'n8n-workflow';

import type { Operation } from '../../shared/host/operations';
import { asId } from '../../shared/input/values';

const alertId: INodeProperties = {
	displayName: 'Alert ID',
	name: 'alertId',
	type: 'string',
	required: true,
	default: '',
	placeholder: 'e.g. ta-60a5a3feae3b',
};

export const markRead: Operation = {
	name: 'Mark Read',
	value: 'markRead',
	action: 'Mark an inbox alert read',
	description: 'Mark one alert as read',
	fields: [alertId],
	async run({ parameters, client }) {
		const id = parameters.read(alertId, asId);
		return { id, success: true, ...(await client.change('inbox.markRead', { path: { id } })) };
	},
};
