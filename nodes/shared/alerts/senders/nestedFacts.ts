// Looks further than the common field names: into nested objects, and into a body that is a list.
import { at, firstText, isRecord, type Json } from '../../json';
import { formIn } from '../form';
import { leavesOf, type Leaf } from '../leaves';
import { asItem } from '../payload';
import { asLabel, happened, inWords, joined, listOf } from '../wording';
import { commonFacts, headlineFor } from './commonFacts';
import { wrappedTitleOf } from './wrappers';
import { getterOf, type Facts, type Get, type NamedFields } from './sender';

/** Objects that say who or where, and not what happened. */
export const BYSTANDERS =
	/^(actor|assignee|author|enterprise|installation|organi[sz]ation|owner|repo|repository|sender|user)$/;

const DEEPEST_SUBJECT = 4;

/** The entries of a body that is a list of objects, also as the output Payload wraps it. */
export function entriesOfList(payload: Json): Json[] {
	const isWrapped = isRecord(payload) && Object.keys(payload).length === 1;
	const entries = listOf(isWrapped ? at(payload, 'body') : payload);
	return entries.every(isRecord) ? entries : [];
}

/** The shallowest text under the first of the names that has one. */
function finderIn(payload: Json): (...names: string[]) => Leaf | undefined {
	const leaves = leavesOf(payload).filter(
		({ path, value }) =>
			path.length <= DEEPEST_SUBJECT &&
			typeof value === 'string' &&
			value.trim() !== '' &&
			!path.some((step) => typeof step === 'number' || BYSTANDERS.test(step)),
	);
	return (...names) => names.map((name) => leaves.find((leaf) => leaf.name === name)).find(Boolean);
}

function factsOfOne(get: Get, named: NamedFields): Facts {
	const facts = commonFacts(get, named);
	const find = finderIn(get.payload);
	const text = firstText(...['body', 'text', 'content', 'msg'].map((name) => get(name)));
	const filled = {
		...facts,
		summary: facts.summary ?? text,
		url: facts.url ?? find('html_url', 'permalink')?.value,
	};
	if (firstText(facts.title) !== null) return filled;

	const action = firstText(get('action'));
	const wrapped = wrappedTitleOf(get);
	if (wrapped && (facts.event ?? action) === null)
		return { ...filled, title: wrapped, headline: headlineFor(wrapped, facts.status) };

	const subject = find('headline', 'title', 'name');
	const what = asLabel(facts.event ?? (action && joined(' ', subject?.parent, action)));
	const outcome = firstText(find('conclusion', 'outcome', 'status')?.value);
	const headline = happened(what, subject?.value ?? wrapped);
	const isOutcomeNew = headline && outcome && !inWords(headline).includes(inWords(outcome));
	return {
		...filled,
		title: subject?.value ?? wrapped,
		headline: isOutcomeNew ? `${headline} (${outcome})` : headline,
	};
}

/** Of several events in one body, only what they all say is said. */
function factsOfSeveral([first, ...others]: Facts[]): Facts {
	const shared = <Name extends keyof Facts>(name: Name) =>
		others.every((facts) => facts[name] === first[name]) ? first[name] : undefined;
	return {
		headline: `${others.length + 1} events`,
		event: shared('event'),
		severity: shared('severity'),
		status: shared('status'),
	};
}

export function nestedFacts(get: Get, named: NamedFields = {}): Facts {
	const form = formIn(get.payload);
	if (form) {
		const facts = factsOfOne(getterOf(form), named);
		// Triggers before version 1.5 give a form no key, unless Key Fields does.
		return named.keyFields?.length && !facts.isKeyGuessed
			? facts
			: { ...facts, formerlyAbout: [null] };
	}
	const entries = entriesOfList(get.payload);
	if (entries.length > 1) {
		return factsOfSeveral(entries.map((entry) => commonFacts(getterOf(entry), named)));
	}
	return factsOfOne(getterOf(entries.at(0) ?? asItem(get.payload)), named);
}
