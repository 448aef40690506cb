// The status of an alert whose sender is not known. "Resolved" needs proof.
import type { Json } from '../../json';
import { leavesOf } from '../leaves';
import { wordOf } from '../severity';
import { certainStatusOf, endingOf, statusOf, statusOfEvent, type Status } from '../status';
import { inWords, type Found } from '../wording';

export interface StatusWords {
	/** The values of its status fields. */
	statuses: string[];
	/** What was done, which is the end of an event's name in a field of its own. */
	actions: string[];
	/** How a job or a payment ended. */
	outcomes: string[];
	event: Found;
	/** A field such as `resolved` is false. */
	isDenied: boolean;
	/** Looks further down in the body, which is slow. */
	firesElsewhere(): boolean;
}

const WENT_WRONG = /fail|error|lost|liquidat|revert|timed.out/i;

const OF_THE_PAST = /\b(prev|previous|old|last|before|prior|from|changes|history)\b/;

/** Whether some object of the body has a status that says that a problem is open. */
export const firesInside = (payload: Json): boolean =>
	leavesOf(payload).some(
		({ name, path, value }) =>
			(name === 'status' || name === 'state') &&
			statusOf(value) === 'triggered' &&
			!path.some((step) => OF_THE_PAST.test(inWords(step))),
	);

export function openStatusOf(
	{ statuses, actions, outcomes, event, isDenied, firesElsewhere }: StatusWords,
	resolvedValues: string[],
	isAlert: boolean,
): Status | undefined {
	const namedByUser = new Set(resolvedValues.map(wordOf));
	const deciding = statuses.slice(0, 1).concat(actions, wordOf(event), endingOf(event));
	if (deciding.some((word) => namedByUser.has(wordOf(word)))) return 'resolved';

	// "ok" or "closed" is good news only if nothing else in the body speaks against it.
	const isUndisputed =
		namedByUser.size === 0 &&
		statuses.every((word) => statusOf(word) === 'resolved') &&
		!wordOf(event).includes('liquidat') &&
		![...outcomes, ...actions, endingOf(event)].some((word) => WENT_WRONG.test(word));
	const stated = [
		...statuses.map(isUndisputed ? statusOf : certainStatusOf),
		...[...actions, endingOf(event)].map(certainStatusOf),
	].find(Boolean);
	if (stated === 'resolved') {
		const isPlain = [...statuses, ...actions, endingOf(event)].some(
			(word) => certainStatusOf(word) === stated,
		);
		const disagrees = isDenied || statuses.some((word) => statusOf(word) === 'triggered');
		if (disagrees || (!isPlain && firesElsewhere())) return 'triggered';
	}
	// A word that we do not know could mean anything. With no word at all, an alert is just that.
	if (stated || statuses.length + actions.length > 0) return stated;
	if (endingOf(event) !== '') return statusOfEvent(event);
	return isAlert ? 'triggered' : undefined;
}
