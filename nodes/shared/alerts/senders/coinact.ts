import { at } from '../../json';
import { asLabel, listOf, type DetailSource } from '../wording';
import { has, type Sender } from './sender';

// event.id names the market event, which two alerts may share, so it is no identity.
export const coinact: Sender = {
	name: 'coinact',
	label: 'Coinact',
	setUp:
		"In Coinact, create a channel with the destination Custom webhook. Enter the production URL from 'Webhook URLs' above as webhookUrl, and choose a webhookSecret. Put the same secret in the credential.",
	authentication: { schemes: [{ header: 'X-Signature' }] },
	neverResolves: true,
	recognizes: (get) => has(get, 'event.marketEventType'),
	facts(get) {
		const isAlert = get('event.marketEventType', 'title') !== undefined;
		const parameters = listOf(get('event.parameters')).map((each): DetailSource => [
			asLabel(at(each, 'parameterId')),
			at(each, 'value'),
		]);
		return {
			id: get('event.id'),
			about: [get('event.id')],
			event: get('event.marketEventType'),
			headline: get('title'),
			title: get('title'),
			summary: get('content', 'text'),
			// Market news: nothing is broken.
			severity: isAlert ? 'info' : undefined,
			status: isAlert ? 'triggered' : undefined,
			details: [['Currency', get('event.currency')], ...parameters],
			occurredAt: get('event.date'),
		};
	},
};
