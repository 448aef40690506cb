import type { Operation } from '../../shared/host/operations';
import { simplifier, simplifyField } from '../../shared/host/simplify';
import { asId } from '../../shared/input/values';
import { reportId } from './locator';

const SIMPLE = ['id', 'title', 'description', 'tags', 'updated_at', 'content'];

export const get: Operation = {
	name: 'Get',
	value: 'get',
	action: 'Get a research report',
	description: 'Retrieve one report with its content',
	fields: [reportId, simplifyField],
	async run({ parameters, client }) {
		const simplify = simplifier(parameters, SIMPLE);
		return simplify(
			await client.record('discovery.get', { path: { id: parameters.read(reportId, asId) } }),
		);
	},
};
