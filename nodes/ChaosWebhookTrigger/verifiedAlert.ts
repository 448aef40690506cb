import { formIn } from '../shared/alerts/form';
import { formerKeyOf } from '../shared/alerts/key';
import { normalize, type Normalized } from '../shared/alerts/normalize';
import { readPayload } from '../shared/alerts/payload';
import { alertsOfGroup, standInFor } from '../shared/alerts/senders/alertGroup';
import { getterOf, type Facts, type Get, type Sender } from '../shared/alerts/senders/sender';
import type { Json } from '../shared/json';
import type { Settings } from './settings';
import type { VersionRules } from './versions';

/** An alert of a delivery whose signature is right, and what it says. */
export interface VerifiedAlert {
	sender: Sender;
	body: Buffer;
	signedId: string | undefined;
	isJson: boolean;
	/** A stand-in tells of the alerts that the sender left out of the group. */
	partOfGroup?: 'member' | 'standIn';
	get: Get;
	facts: Facts;
	normalized: Normalized;
}

export const asOutput = (
	{ sender, facts, normalized }: Pick<VerifiedAlert, 'sender' | 'facts' | 'normalized'>,
	{ keepsFormerKeys }: VersionRules,
): Normalized =>
	keepsFormerKeys ? { ...normalized, key: formerKeyOf(sender.name, facts) } : normalized;

/** At least one. */
export function readAlerts(
	{ sender, rules }: Pick<Settings, 'sender' | 'rules'>,
	body: Buffer,
	signedId?: string,
): VerifiedAlert[] {
	const sent = readPayload(body);
	const form = sender.hasOpenLayout && rules.givesFieldsOfForm ? formIn(sent.payload) : undefined;
	const [payload, isJson] = [form ?? sent.payload, sent.isJson || form !== undefined];
	function read(json: Json, partOfGroup?: VerifiedAlert['partOfGroup']): VerifiedAlert {
		const get = getterOf(json);
		const facts = sender.facts(get);
		const normalized = normalize(sender, json, facts);
		return { sender, body, signedId, isJson, partOfGroup, get, facts, normalized };
	}
	const members = sender.sendsGroups ? alertsOfGroup(payload) : [];
	if (members.length === 0) return [read(payload)];
	const standIn = standInFor(getterOf(members[0]));
	return [
		...members.map((member) => read(member, 'member')),
		...(standIn ? [read(standIn, 'standIn')] : []),
	];
}
