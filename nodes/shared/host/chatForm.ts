// The options of every node that asks Chaos a question.
import type { INodeProperties } from 'n8n-workflow';

import type { TimeLimits } from '../api/exchange';
import type { Parameters } from '../input/parameters';
import { asSeconds, asText } from '../input/values';

export const timeout = {
	displayName: 'Timeout (Seconds of Silence)',
	name: 'timeout',
	type: 'number',
	typeOptions: { minValue: 1 },
	default: 120,
	description: 'How long Chaos may send nothing. A slow but steady answer never reaches it.',
} satisfies INodeProperties;

export const totalTimeout = {
	displayName: 'Total Time Limit (Seconds)',
	name: 'totalTimeout',
	type: 'number',
	typeOptions: { minValue: 1 },
	default: 3600,
	description: 'How long one whole answer may take',
} satisfies INodeProperties;

export const userId = {
	displayName: 'User ID',
	name: 'userId',
	type: 'string',
	default: 'n8n',
	description: 'Your own name for the person who is asking',
} satisfies INodeProperties;

export function readTimeLimits(options: Parameters): TimeLimits {
	return {
		silenceSeconds: options.maybe(timeout, asSeconds) ?? timeout.default,
		totalSeconds: options.maybe(totalTimeout, asSeconds) ?? totalTimeout.default,
		advice: `For a heavy question, raise '${timeout.displayName}' or '${totalTimeout.displayName}' in the options.`,
	};
}

export const readUserId = (options: Parameters): string =>
	options.maybe(userId, asText) ?? userId.default;
