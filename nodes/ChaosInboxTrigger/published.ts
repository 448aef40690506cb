// Whether a trigger was ever published. Without that, a place that n8n lost while the workflow was
// unpublished would look like the first publishing. The trigger needs no store, so a failure is no error.
import type { IPollFunctions } from 'n8n-workflow';

import { fileStore, placeInStoreOf } from '../shared/host/storeOf';
import { WATCH_PREFIX } from '../shared/store/store';

const slotOf = (context: IPollFunctions) => ({
	shelf: `${WATCH_PREFIX}${placeInStoreOf(context)}:inbox`,
	key: 'published',
});

export async function notePublished(context: IPollFunctions): Promise<void> {
	await fileStore.write([{ ...slotOf(context), value: 'yes' }]).catch(() => false);
}

export async function wasPublishedBefore(context: IPollFunctions): Promise<boolean> {
	const { shelf, key } = slotOf(context);
	return (await fileStore.get(shelf, key).catch(() => undefined)) !== undefined;
}
