import type { Resource } from '../../shared/host/operations';
import { get } from './get';
import { getAll } from './getAll';
import { getSuggestedQueries } from './getSuggestedQueries';

export const researchReport: Resource = {
	name: 'Research Report',
	value: 'researchReport',
	operations: [getAll, get, getSuggestedQueries],
};
