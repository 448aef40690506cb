const { post, signedAlert } = require('../../scripts/host/deliver');

/** Gives a function that saves a trigger with automatic registration, at a simulator of its own. */
function useRegisteringTriggers(n8n) {
	const simulators = [];
	afterAll(() => Promise.all(simulators.map((chaos) => chaos.close())));

	return async () => {
		const account = await n8n.withAnotherAccount();
		const { chaos } = account;
		simulators.push(chaos);
		await n8n.api.changeCredential(account.credentials, { webhookSecret: '' });
		const workflow = await account.addTrigger({ registration: 'automatic' }, { typeVersion: 1.2 });
		return {
			chaos,
			workflow,
			publish: () => n8n.api.publish(workflow),
			changesAtChaos: () =>
				chaos.requests.filter(({ route }) => route !== 'GET /v1/alerts/contacts'),
			/** Delivers as Chaos would: to the URL it holds, signed with the secret it holds. */
			async expectWorking() {
				const { contacts, webhookSecret } = chaos.state;
				expect(contacts.webhookUrl).toBe(workflow.url);
				const reply = await post(contacts.webhookUrl, signedAlert(webhookSecret, { id: 'new' }));
				expect(reply.status).toBe(200);
				expect((await workflow.delivered()).at(-1).id).toBe('new');
			},
		};
	};
}

module.exports = { useRegisteringTriggers };
