// The key of an item that is read as an alert, and how far it can be trusted.
import { formerKeyOf, keyOf, type KeyGrade } from '../../alerts/key';
import type { Normalized } from '../../alerts/normalize';
import { SENDERS } from '../../alerts/senders';
import { isOfGroup } from '../../alerts/senders/alertGroup';
import { getterOf, type Facts, type PayloadReader } from '../../alerts/senders/sender';
import { firstText, isRecordOrList, type Json } from '../../json';

export interface Keyed {
	key: string | null;
	keyGrade: KeyGrade;
}

const holds = (value: Json, text: string): boolean =>
	isRecordOrList(value)
		? Object.values(value).some((inner) => holds(inner, text))
		: firstText(value) === text;

/** Whether a trigger may have guessed the key, from a field or a payload that we cannot see. */
function mayBeGuess(key: string, { payload }: Normalized, isOriginKnown: boolean): boolean {
	const maker = SENDERS.find(({ name }) => key.startsWith(`${name}:`));
	if (!maker) return false;
	if (payload === null) return true;
	const value = key.slice(maker.name.length + 1);
	return !isOriginKnown && maker.hasOpenLayout === true && holds(payload, value);
}

/** With no key, a body of unknown layout may still say how something stands. */
function gradeWithoutKey(sender: PayloadReader, { status, payload }: Normalized): KeyGrade {
	const isOpen = sender.hasOpenLayout || (sender.sendsGroups && !isOfGroup(getterOf(payload)));
	return isOpen && (status !== null || payload !== null) ? 'guessed' : 'none';
}

/**
 * @param alert with the key that the item has, which a trigger of any version or the user made
 * @param facts what its payload says
 */
export function keyedOf(
	sender: PayloadReader,
	alert: Normalized,
	facts: Facts,
	isOriginKnown: boolean,
): Keyed {
	const best = keyOf(sender.name, facts.about);
	const former = formerKeyOf(sender.name, facts);
	const isOurs = alert.key === best || alert.key === former;
	const key = isOurs ? best : alert.key;
	if (alert.isTest) return { key, keyGrade: 'none' };
	if (key === null) return { key, keyGrade: gradeWithoutKey(sender, alert) };
	const isGuess = isOurs ? facts.isKeyGuessed : mayBeGuess(key, alert, isOriginKnown);
	return { key, keyGrade: isGuess ? 'guessed' : 'known' };
}
