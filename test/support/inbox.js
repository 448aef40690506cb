// What the Inbox Trigger's tests in a real n8n share.
const sampleAlert = require('../../examples/sample-alert.json');
const { waitFor } = require('../../scripts/host/server');
const { chain, node, outputOf } = require('../../scripts/host/workflow');

const INBOX = 'GET /v1/alerts/inbox';

/** n8n refuses a poll time that is due more than once a minute, but takes any number of them. */
const EVERY_TWO_SECONDS = {
	item: Array.from({ length: 30 }, (_, index) => ({
		mode: 'custom',
		cronExpression: `${index * 2} * * * * *`,
	})),
};

const many = (name, length) => Array.from({ length }, (_, index) => `${name}${index}`);

/** Its workflows are unpublished after each test, so that they stop polling. */
function useInbox(n8n) {
	const published = [];
	const simulators = [];
	afterEach(async () => {
		for (const workflow of published.splice(0)) await n8n.api.unpublish(workflow);
		for (const chaos of simulators.splice(0)) await chaos.close();
	});

	/** A further simulator, and a credential for it. */
	async function anotherChaos() {
		const { chaos, credentials } = await n8n.withAnotherAccount();
		simulators.push(chaos);
		return { chaos, credentials };
	}

	const add = (parameters, more) =>
		n8n.api.add(chain('Inbox', n8n.node('chaosInboxTrigger', parameters, more), node('noOp')));

	async function publish(parameters, more) {
		const workflow = await add(parameters, more);
		await n8n.api.publish(workflow);
		published.push(workflow);
		return workflow;
	}

	let edits = 0;
	async function pollNow(workflow, changes) {
		const { nodes, connections } = await n8n.api.get(workflow);
		Object.assign(nodes[0], changes);
		nodes[0].parameters.filters = {
			...nodes[0].parameters.filters,
			chains: `ethereum, other${edits++}`,
		};
		await n8n.api.call(`PATCH /workflows/${workflow.id}`, { nodes, connections });
		await n8n.api.publish(workflow);
	}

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

	return {
		add,
		anotherChaos,
		arrive,
		errorsOf,
		expectRun,
		pollNow,
		publish,
		unpublishLater: (workflow) => published.push(workflow),
	};
}

module.exports = { EVERY_TWO_SECONDS, INBOX, many, useInbox };
