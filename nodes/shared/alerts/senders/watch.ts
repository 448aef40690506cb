import type { PayloadReader } from './sender';

export const WATCH = 'chaosWatch';

/** Chaos Watch makes its alerts whole. This only keeps a message from guessing at their payload. */
export const watch: PayloadReader = {
	name: WATCH,
	label: 'Chaos Watch',
	facts: (get) => ({ id: get('id') }),
};
