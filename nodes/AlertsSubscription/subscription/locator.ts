import { locator, searchIn } from '../../shared/host/locator';
import type { Listing } from '../../shared/api/paging';

export const SUBSCRIPTIONS: Listing = {
	route: 'subscriptions.list',
	field: 'subscriptions',
	pagedBy: 'offset',
};

export const subscriptionId = locator('Subscription', 'subscriptionId', 'searchSubscriptions');

export const searchSubscriptions = searchIn(SUBSCRIPTIONS);
