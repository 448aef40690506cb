import { asFailure } from '../../../shared/failure';
import type { Item } from '../../../shared/host/itemLoop';
import { firstText, type JsonRecord } from '../../../shared/json';
import { alertOf } from '../alertTypes';
import { doubt, readingOfForm } from '../values/reading';
import { deliverySignsOf, hasDelivery, isActive } from './differences';
import { meaningOf, watches } from './sameAlert';
import { readWholeList } from './wholeList';

/** Once a list has created the new price, updating the old one would send each alert twice. */
export async function checkForEqual(item: Item, id: string, changes: JsonRecord): Promise<void> {
	const { client, checks } = item;
	const wanted = meaningOf(alertOf(changes) ?? {});
	const all = await readWholeList(client).catch((error: unknown) => {
		checks.warn(
			`It is not known whether an equal subscription exists. ${asFailure(error).message}.`,
		);
		return [];
	});
	const own = all.find((each) => firstText(each.id) === id);
	if (!own || watches(own, wanted)) return;
	const equals = all.filter((each) => isActive(each) && watches(each, wanted));
	const signs = deliverySignsOf({ ...own, ...changes });
	const twin = equals.find((each) => hasDelivery(each, signs));
	if (twin) {
		const advice = 'With two, each alert comes twice. Delete this one instead of updating it.';
		const problem = 'would become the same as another one';
		doubt(readingOfForm(item), 'Subscription', problem, twin.name ?? twin.id, advice);
	} else if (equals.length > 0) {
		checks.warn(`${equals[0].id} watches the same, but its alerts go elsewhere.`);
	}
}
