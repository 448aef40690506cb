// What the Outbox outputs when it keeps nothing: in a test, and when it cannot.
import { valuesIn } from '../../shared/message/read/values';
import type { JsonRecord } from '../../shared/json';
import { agendaOf } from './agenda';
import { NONE, readEntry, type Entry } from './entry';
import { allItemsOf } from './letter';
import type { Rules } from './rules';

/** Every message at once, whatever the cooldown and the quiet hours say. */
export function messagesOf(
	entries: Entry[],
	rules: Rules,
	now: number,
	timeZone: string,
): Array<{ to: string | null; json: JsonRecord }> {
	const atOnce = { ...rules, cooldownMs: 0, quietHours: undefined };
	const show = valuesIn(timeZone);
	return [...new Set(entries.map(({ to }) => to))].flatMap((to) => {
		const held = entries.filter((entry) => entry.to === to).map(readEntry);
		const { due } = agendaOf(held, () => undefined, atOnce, { now, timeZone });
		const desk = { channel: rules.channel, to, now, show, givenUp: NONE, mostPieces: Infinity };
		return allItemsOf(due, { ...desk, form: 'whole' }).map((json) => ({ to, json }));
	});
}
