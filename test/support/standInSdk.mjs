// Not Chaos's SDK: a module of the shape that its docs show, with routes that differ from ours.
export const ASK_MODEL = 'ask';

export class Chaos {
	constructor({ baseUrl }) {
		const send = (method, path, body) =>
			fetch(baseUrl + path, { method, body: JSON.stringify(body) });
		this.chat = {
			responses: { create: ({ model }) => send('POST', '/v1/chat/stream', { model }) },
		};
		this.alerts = {
			subscriptions: {
				create: (body) => send('POST', '/v1/alerts/subscriptions', body),
				update: (id, body) => send('PATCH', `/v2/alerts/${id}`, body),
				pause: (id) => send('POST', `/v2/alerts/${id}/pause`),
			},
			inbox: { unreadCount: () => Promise.reject(new Error('Fails before any request')) },
		};
	}
}
