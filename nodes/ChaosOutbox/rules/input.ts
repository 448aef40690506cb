// Makes what waits of the items that one run of the Outbox is given.
import { mostSevere, type Severity } from '../../shared/alerts/severity';
import { groupedBy } from '../../shared/groupedBy';
import type { JsonRecord } from '../../shared/json';
import type { Origin } from '../../shared/message/read/alertItem';
import { severityOfWatch } from '../../shared/message/read/changes';
import type { Recognized } from '../../shared/message/read/recognize';
import { readJson, wholeItemOf } from './body';
import { sortable, type Address, type Arrival, type WholeItem } from './item';

export interface InputItem {
	json: JsonRecord;
	origin?: Origin;
	address: Address;
}

type ReadInput = InputItem & { found: Recognized[] };

function severityIn(found: Recognized[]): Severity {
	const present = found.map((each) => {
		if (each.kind === 'alert') return each.alert.severity;
		return each.kind === 'watch' ? severityOfWatch(each.json) : each.kind;
	});
	// A failed step counts as an error.
	return mostSevere(present) ?? 'info';
}

/** @param keepsItemsApart otherwise the answers and rows for one address wait as one item */
export function itemsToStore(
	input: InputItem[],
	arrival: Arrival,
	keepsItemsApart: boolean,
): WholeItem[] {
	/** A body with several alerts gives an item for each, as each has a problem of its own. */
	function read(each: InputItem): ReadInput[] {
		const found = readJson(each.json, each.origin, arrival.execution);
		const [first, ...others] = found;
		if (keepsItemsApart || first.kind !== 'alert' || !first.memberItems)
			return [{ ...each, found }];
		const rest = others.flatMap((other) => (other.kind === 'alert' ? [] : [other.json]));
		return [...first.memberItems, ...rest].flatMap((json) => read({ json, address: each.address }));
	}
	const all = input.flatMap(read).map((each, index) => ({ ...each, index }));
	const severity = severityIn(all.flatMap(({ found }) => found));
	const isAlone = ({ found }: ReadInput) => keepsItemsApart || found[0].kind === 'alert';
	const groups = groupedBy(all, (each) =>
		JSON.stringify(isAlone(each) ? each.index : each.address),
	);
	return [...groups.values()].map((group) => {
		const [{ index, address, origin, found }] = group;
		const envelope = { id: `${arrival.run}.${sortable(index)}`, ...address, ...arrival, severity };
		const items = group.map(({ json }) => json);
		const isKeyTrusted = arrival.retry !== 'ofUnknownAge';
		return isAlone(group[0])
			? wholeItemOf(envelope, { items, origin }, isKeyTrusted, found)
			: wholeItemOf(envelope, { items }, isKeyTrusted, []);
	});
}
