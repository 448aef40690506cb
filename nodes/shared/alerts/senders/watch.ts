import { at } from '../../json';
import type { Normalized } from '../normalize';
import type { PayloadReader } from './sender';

export const WATCH = 'chaosWatch';

/** Chaos Watch makes its alerts whole. This only keeps a message from guessing at their payload. */
export const watch: PayloadReader = {
	name: WATCH,
	label: 'Chaos Watch',
	facts: (get) => ({ id: get('id'), event: get('event') }),
};

/** News of a warning that is open already. It says how things stand, so it replaces what came before. */
export type Update = 'worse' | 'eased' | 'reminder';

export function updateOf({ sender, event, payload }: Normalized): Update | undefined {
	if (sender !== WATCH) return undefined;
	if (event === 'limit.reminder') return 'reminder';
	if (event === 'limit.eased') return 'eased';
	const isAgain = event === 'limit.crossed' && at(payload, 'wasOpen') === true;
	return isAgain || event === 'limit.worsened' ? 'worse' : undefined;
}
