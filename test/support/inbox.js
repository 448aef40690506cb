// What the Inbox Trigger's tests in a real n8n share.
const sampleAlert = require('../../examples/sample-alert.json');
const { waitFor } = require('../../scripts/host/server');
const { outputOf } = require('../../scripts/host/workflow');

const INBOX = 'GET /v1/alerts/inbox';

/** n8n refuses a poll time that is due more than once a minute, but takes any number of them. */
const EVERY_TWO_SECONDS = {
	item: Array.from({ length: 30 }, (_, index) => ({
		mode: 'custom',
		cronExpression: `${index * 2} * * * * *`,
	})),
};

function inboxHelpers(n8n) {
	let clock = Date.now() - 3_600_000;

	function arrive(ids, more, chaos = n8n.chaos) {
		for (const id of ids) {
			const time = new Date((clock += 1000)).toISOString();
			chaos.state.inbox.unshift({
				...sampleAlert,
				id,
				triggeredAt: time,
				createdAt: time,
				...more,
			});
		}
	}

	async function expectRun(workflow, ids, seconds = 90) {
		const ran = async () =>
			(await n8n.api.executions(workflow)).flatMap((each) =>
				outputOf(each, 'noOp').map(({ id }) => id),
			);
		await waitFor('the alerts', async () => (await ran()).length >= ids.length, seconds);
		expect(await ran()).toEqual(ids);
	}

	const errorsOf = async (workflow) =>
		(await n8n.api.executions(workflow)).flatMap(
			({ data }) => data.resultData.error?.message ?? [],
		);

	return { arrive, expectRun, errorsOf };
}

module.exports = { EVERY_TWO_SECONDS, INBOX, inboxHelpers };
