const { N8nApi } = require('../../scripts/host/api');
const { waitFor } = require('../../scripts/host/server');

/** The calls that differ in n8n 1.123. */
class OldestN8nApi extends N8nApi {
	#lastCall = Promise.resolve();

	/** One at a time, as its SQLite has one connection for all transactions. */
	call(route, body) {
		const reply = this.#lastCall.then(() => super.call(route, body));
		this.#lastCall = reply.catch(() => {});
		return reply;
	}

	add(workflow) {
		return super.add({ ...workflow, active: false });
	}

	async publish({ id }) {
		await this.call(`POST /workflows/${id}/activate`, {
			versionId: (await this.get({ id })).versionId,
		});
	}

	async unpublish({ id }) {
		await this.call(`POST /workflows/${id}/deactivate`, {});
	}

	begin(workflowData, name = workflowData.nodes[0].name) {
		return this.call(`POST /workflows/${workflowData.id}/run`, {
			workflowData,
			triggerToStartFrom: { name },
		});
	}

	/** On SQLite, it stores that an execution has ended a moment before it stores the result. */
	finished(id) {
		return waitFor(`the result of execution ${id}`, async () => {
			const execution = await super.finished(id);
			const { lastNodeExecuted, error } = execution.data?.resultData ?? {};
			return (lastNodeExecuted || error) && execution;
		});
	}
}

module.exports = { OldestN8nApi };
