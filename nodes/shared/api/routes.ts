export const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;
export type Method = (typeof METHODS)[number];

export interface Route {
	method: Method;
	path: string;
	basis: 'documented' | 'assumed' | 'overridden';
}

const documented = (method: Method, path: string): Route => ({ method, path, basis: 'documented' });
const assumed = (method: Method, path: string): Route => ({ method, path, basis: 'assumed' });

/** Every call to Chaos. It publishes no Alerts routes, so those copy the style of the others. */
export const ROUTES = {
	'chat.stream': documented('POST', '/v1/chat/stream'),

	'subscriptions.create': assumed('POST', '/v1/alerts/subscriptions'),
	'subscriptions.list': assumed('GET', '/v1/alerts/subscriptions'),
	'subscriptions.get': assumed('GET', '/v1/alerts/subscriptions/{id}'),
	'subscriptions.update': assumed('PUT', '/v1/alerts/subscriptions/{id}'),
	'subscriptions.delete': assumed('DELETE', '/v1/alerts/subscriptions/{id}'),
	'contacts.get': assumed('GET', '/v1/alerts/contacts'),
	'contacts.updateWebhook': assumed('PUT', '/v1/alerts/contacts/webhook'),
	'contacts.removeWebhook': assumed('DELETE', '/v1/alerts/contacts/webhook'),
	'contacts.testWebhook': assumed('POST', '/v1/alerts/contacts/webhook/test'),
	'inbox.list': assumed('GET', '/v1/alerts/inbox'),
	'inbox.unreadCount': assumed('GET', '/v1/alerts/inbox/unread-count'),
	'inbox.markRead': assumed('POST', '/v1/alerts/inbox/{id}/read'),
	'templates.list': assumed('GET', '/v1/alerts/templates'),

	'portfolios.createManual': documented('POST', '/v1/portfolios/manual'),
	'portfolios.list': documented('GET', '/v1/portfolios'),
	'portfolios.get': documented('GET', '/v1/portfolios/{id}'),
	'portfolios.delete': documented('DELETE', '/v1/portfolios/{id}'),
	'portfolios.transactions': documented('GET', '/v1/portfolios/{id}/transactions'),
	'portfolios.analyse': documented('POST', '/v1/portfolios/{id}/analyse'),
	'portfolios.report': documented('GET', '/v1/portfolios/{id}/report'),
	'portfolios.refreshReport': documented('POST', '/v1/portfolios/{id}/report/refresh'),
	'discovery.list': documented('GET', '/v1/discovery'),
	'discovery.get': documented('GET', '/v1/discovery/{id}'),
	'discovery.byAsset': documented('GET', '/v1/discovery/assets/{assetType}/{assetId}'),
	'discovery.suggestedQueries': documented('GET', '/v1/discovery/suggested-queries'),
};

export type RouteKey = keyof typeof ROUTES;
export type RouteTable = Record<RouteKey, Route>;

export const PLACEHOLDER = /\{(\w+)\}/g;
