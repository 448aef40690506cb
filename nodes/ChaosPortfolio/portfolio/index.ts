import type { Resource } from '../../shared/host/operations';
import { analyze } from './analyze';
import { create } from './create';
import { remove } from './delete';
import { get } from './get';
import { getAll } from './getAll';
import { getReport } from './getReport';
import { getTransactions } from './getTransactions';

export const portfolio: Resource = {
	name: 'Portfolio',
	value: 'portfolio',
	operations: [getAll, create, get, remove, getTransactions, analyze, getReport],
};
