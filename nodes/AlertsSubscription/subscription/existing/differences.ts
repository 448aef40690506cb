// Says how the subscription that Create gives back differs from the one that was asked for.
import { createHash } from 'node:crypto';

import { at, firstText, isRecord, type JsonRecord } from '../../../shared/json';
import { channelFields, type Delivery } from '../delivery';

/** ASSUMED: Chaos shows only "active". A subscription in one of these states is over for good. */
const ENDED = /^(deleted|removed|cancell?ed|archived|expired|completed)$/i;

const statusOf = ({ status }: JsonRecord) => firstText(status)?.trim() ?? 'active';

export const hasEnded = (subscription: JsonRecord): boolean => ENDED.test(statusOf(subscription));

export const isActive = (subscription: JsonRecord): boolean =>
	statusOf(subscription).toLowerCase() === 'active';

function channelDifferences({ channels }: JsonRecord, wanted: Delivery['channels']): string[] {
	if (!wanted) return [];
	if (!isRecord(channels)) return ['Chaos does not say which channels it has'];
	return channelFields
		.filter(({ name }) => (channels[name] === true) !== wanted[name])
		.map(({ name, displayName }) => `the channel ${displayName} is ${wanted[name] ? 'off' : 'on'}`);
}

const plain = (url?: string | null) => (url && URL.canParse(url) ? new URL(url).href : url || null);

const ownUrlOf = (subscription: JsonRecord) => plain(firstText(at(subscription, 'webhook', 'url')));

/** Enough to notice a change, and far too little to recover a secret from. */
export const fingerprintOf = (text: string): string =>
	createHash('sha256').update(`subscription:${text}`).digest('hex').slice(0, 8);

/** Where a subscription's alerts go. It is stored, so it holds no URL. */
export interface DeliverySigns {
	/** Those that are on, if Chaos says. */
	channels?: string;
	url: string;
}

export function deliverySignsOf(subscription: JsonRecord): DeliverySigns {
	const { channels } = subscription;
	const on = channelFields.map(({ name }) => name).filter((name) => at(channels, name) === true);
	return {
		channels: isRecord(channels) ? on.join() : undefined,
		url: fingerprintOf(ownUrlOf(subscription) ?? ''),
	};
}

export function hasDelivery(subscription: JsonRecord, signs: DeliverySigns): boolean {
	const { channels, url } = deliverySignsOf(subscription);
	return url === signs.url && (signs.channels === undefined || channels === signs.channels);
}

/** No URL is quoted, since one may hold a password. */
function urlDifferences(subscription: JsonRecord, wanted: Delivery['webhook']): string[] {
	const url = ownUrlOf(subscription);
	if (url === plain(wanted?.url)) return [];
	if (url === null) return ['it has no own webhook URL'];
	return [wanted ? 'its own webhook URL is another one' : 'it has an own webhook URL'];
}

/** Empty if the subscription is as it was asked for. */
export function warningOf(subscription: JsonRecord, { channels, webhook }: Delivery): string {
	const differences = [
		...channelDifferences(subscription, channels),
		...urlDifferences(subscription, webhook),
	];
	return [
		isActive(subscription)
			? ''
			: `This subscription exists, but its status is "${statusOf(subscription)}", so it may not alert. Turn it on at Chaos, or delete it and run this again.`,
		differences.length === 0
			? ''
			: `This subscription exists, but not as asked: ${differences.join(', ')}. Nothing was changed. To change it, use Update.`,
	]
		.filter(Boolean)
		.join(' ');
}
