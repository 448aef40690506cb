import type { Resource } from '../../shared/host/operations';
import { oncePerRun } from '../oncePerRun';
import { create } from './create';
import { remove } from './delete';
import { get } from './get';
import { getAll } from './getAll';
import { update } from './update';

export const subscription: Resource = {
	name: 'Subscription',
	value: 'subscription',
	operations: [
		create,
		get,
		oncePerRun(getAll),
		oncePerRun(update),
		oncePerRun(remove, { canRepeat: false }),
	],
};
