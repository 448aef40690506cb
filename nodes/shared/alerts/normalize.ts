import { firstText, type Json } from '../json';
import { readTime } from '../time';
import { keyOf } from './key';
import { isOfGroup } from './senders/alertGroup';
import { getterOf, type Facts, type PayloadReader } from './senders/sender';
import { severityOf, type Severity } from './severity';
import type { Status } from './status';
import { asLabel, detailText, happened } from './wording';

export type Detail = { label: string; value: string };

export type Normalized = {
	sender: string;
	id: string | null;
	key: string | null;
	event: string | null;
	headline: string;
	title: string | null;
	summary: string | null;
	severity: Severity;
	status: Status | null;
	details: Detail[];
	chain: string | null;
	subscriptionId: string | null;
	occurredAt: string | null;
	url: string | null;
	isTest: boolean;
	payload: Json;
};

function headlineOf(sender: PayloadReader, { headline, event, title, summary }: Facts): string {
	const line = firstText(headline, happened(asLabel(event), title), summary);
	return line?.replace(/\s+/g, ' ').trim() ?? `Alert from ${sender.label}`;
}

function detailsIn({ details = [] }: Facts): Detail[] {
	return details.flatMap(([label, found]) => {
		const value = detailText(found);
		return value === null ? [] : [{ label: label || 'Value', value }];
	});
}

/**
 * For ordering the alerts of one key. NaN where their arrival must decide: an alert of a group that
 * fires again can keep a start from before its resolution.
 */
export const timeInProblemOf = ({ occurredAt, payload }: Normalized): number =>
	isOfGroup(getterOf(payload)) ? NaN : Date.parse(occurredAt ?? '');

export function normalize(
	sender: PayloadReader,
	payload: Json,
	facts = sender.facts(getterOf(payload)),
): Normalized {
	const { isTest = false } = facts;
	return {
		sender: sender.name,
		id: firstText(facts.id),
		key: keyOf(sender.name, facts.about),
		event: firstText(facts.event),
		headline: headlineOf(sender, facts),
		title: firstText(facts.title),
		summary: firstText(facts.summary),
		// A test button must not page anyone, whatever its made-up event says.
		severity: isTest ? 'info' : severityOf(facts.severity),
		status: isTest ? 'updated' : (facts.status ?? null),
		details: detailsIn(facts),
		chain: firstText(facts.chain),
		subscriptionId: firstText(facts.subscriptionId),
		occurredAt: readTime(facts.occurredAt)?.toISOString() ?? null,
		url: firstText(facts.url),
		isTest,
		payload,
	};
}
