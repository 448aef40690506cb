import type { Listing } from '../../shared/api/paging';
import { locator, searchIn } from '../../shared/host/locator';

export const SUBSCRIPTIONS: Listing = {
	route: 'subscriptions.list',
	field: 'subscriptions',
	pagedBy: 'offset',
};

export const subscriptionId = locator('Subscription', 'subscriptionId', 'searchSubscriptions');

export const searchSubscriptions = searchIn(SUBSCRIPTIONS);
