import type { Resource } from '../../shared/operations';
import { getAll } from './getAll';

export const template: Resource = { name: 'Template', value: 'template', operations: [getAll] };
