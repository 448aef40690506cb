import type { Resource } from '../../shared/host/operations';
import { oncePerRun } from '../oncePerRun';
import { getAll } from './getAll';

export const template: Resource = {
	name: 'Template',
	value: 'template',
	operations: [oncePerRun(getAll)],
};
