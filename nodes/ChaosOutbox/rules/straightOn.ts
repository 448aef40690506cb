// What the Outbox outputs when it keeps nothing: in a test, and when it cannot.
import { valuesIn } from '../../shared/message/read/values';
import type { JsonRecord } from '../../shared/json';
import { dueOf } from './due';
import { NONE, readItem, type StoredItem } from './item';
import { allItemsOf } from './outgoingMessage';
import type { Rules } from './rules';

/** Every message at once, whatever the cooldown and the quiet hours say. */
export function messagesOf(
	entries: StoredItem[],
	rules: Rules,
	now: number,
	timeZone: string,
): Array<{ to: string | null; json: JsonRecord }> {
	const atOnce = { ...rules, cooldownMs: 0, quietHours: undefined };
	const show = valuesIn(timeZone);
	return [...new Set(entries.map(({ to }) => to))].flatMap((to) => {
		const waiting = entries.filter((stored) => stored.to === to).map(readItem);
		const { sections } = dueOf(waiting, () => undefined, atOnce, { now, timeZone });
		const options = {
			channel: rules.channel,
			to,
			now,
			show,
			givenUp: NONE,
			mostSections: Infinity,
		};
		return allItemsOf(sections, { ...options, form: 'whole' }).map((json) => ({ to, json }));
	});
}
