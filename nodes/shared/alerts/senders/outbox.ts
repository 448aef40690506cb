import type { PayloadReader } from './sender';

export const OUTBOX = 'chaosOutbox';

/** Chaos Outbox makes its notices whole. This only keeps a message from guessing at their payload. */
export const outbox: PayloadReader = {
	name: OUTBOX,
	label: 'Chaos Outbox',
	facts: (get) => ({ id: get('id'), event: get('event') }),
};
