import { chaos } from '../../shared/alerts/senders/chaos';
import { keyOf } from '../../shared/alerts/key';
import { hashOf, type AlertSummary, type WaitingItem } from './item';
import type { Rules } from './rules';

const hasKeyOfItsOwn = ({ sender, id, key }: AlertSummary) =>
	id !== null && sender === chaos.name && key === hashOf(keyOf(sender, [id]) ?? '');

/** Why the cooldown would hold back none of these items, if that is so. */
export function cooldownInWords(items: WaitingItem[], rules: Rules): string | undefined {
	if (rules.cooldownMs === 0 || rules.channel === 'items' || items.length === 0) return undefined;
	const alerts = items.flatMap(({ alert }) => alert ?? []);
	const cannot = 'The cooldown cannot work';
	if (alerts.length === 0) return `${cannot} here: it holds back only alerts, and these are none.`;
	if (alerts.some(({ isGuessed }) => isGuessed)) {
		return `${cannot} for this alert, as nothing names the thing that fails. Only exact repeats would wait. Set the trigger's option 'Key Fields' to the fields that name it, such as a monitor's ID.`;
	}
	if (alerts.some(hasKeyOfItsOwn)) {
		return `${cannot} for this alert, as each from Chaos counts as a new problem. To count one subscription's alerts as repeats, set the trigger's option 'Key Fields' to subscriptionId.`;
	}
	return alerts.some(({ key, isTest }) => key === undefined && !isTest)
		? `${cannot} for this alert, as it has no key. Give it a field 'key' that names the thing that fails.`
		: undefined;
}
