// What the Outbox outputs when it keeps nothing: in a test, and when it cannot.
import { groupedBy } from '../../shared/groupedBy';
import type { JsonRecord } from '../../shared/json';
import { standInForBody } from './body';
import { dueOf, type Moment } from './due';
import { NONE, type WaitingItem, type WholeItem } from './item';
import { allItemsOf, type Draft } from './outgoingMessage';
import type { Rules } from './rules';

/** Every message at once, whatever the cooldown and the quiet hours say. */
export function messagesOf(
	wholeItems: WholeItem[],
	chosen: Rules,
	moment: Moment,
): Array<{ to: string | null; json: JsonRecord }> {
	const rules = { ...chosen, cooldownMs: 0, quietHours: undefined };
	const bodies = new Map(wholeItems.map(({ item, body }) => [item, body]));
	const bodyOf = (item: WaitingItem) => bodies.get(item) ?? standInForBody(item);
	const byRecipient = groupedBy(bodies.keys(), ({ to, onlyTo }) => JSON.stringify(onlyTo ?? to));
	return [...byRecipient.values()].flatMap((items) => {
		const to = items[0].onlyTo ?? items[0].to;
		const draft: Draft = {
			...moment,
			due: dueOf(items, () => undefined, rules, moment).sections,
			rules,
			to,
			givenUp: NONE,
			form: 'whole',
			mostSections: Infinity,
			mayBeOutdated: ({ retry }) => retry === 'ofUnknownAge',
		};
		return allItemsOf(draft, bodyOf).map((json) => ({ to, json }));
	});
}
