import type { IExecuteFunctions, IHookFunctions } from 'n8n-workflow';

import { Parameters } from '../input/parameters';

export const parametersOf = (context: IExecuteFunctions, index: number): Parameters =>
	new Parameters((field) => context.getNodeParameter(field.name, index, field.default));

/** For a delivery, a poll or a hook, which have no items. */
export const triggerParametersOf = (
	context: Pick<IHookFunctions, 'getNodeParameter'>,
): Parameters => new Parameters((field) => context.getNodeParameter(field.name, field.default));
