import type { Resource } from '../../shared/host/operations';
import { getAll } from './getAll';

export const template: Resource = { name: 'Template', value: 'template', operations: [getAll] };
