const { node } = require('../../scripts/host/workflow');

/** The simulator stands in for the outside world, which remembers what a crash forgets. */
function outsideWorld(n8n) {
	n8n.chaos.script('POST /acted', { body: {}, times: Infinity });
	const acted = () => n8n.chaos.sent('POST /acted').map(({ body }) => body.id);
	const act = node('httpRequest', {
		method: 'POST',
		url: `${n8n.chaos.url}/acted`,
		sendBody: true,
		bodyParameters: { parameters: [{ name: 'id', value: '={{ $json.id }}' }] },
	});

	/** Retrying a failed execution is how a user gets its alert, although the history knows it. */
	async function retryWhatFailed(workflow, ids) {
		// An execution that n8n left "running" must fail here, not as the test's own time-out.
		await n8n.api.settled(workflow, 90);
		const failed = (await n8n.api.executions(workflow)).filter(
			({ status }) => status !== 'success',
		);
		expect(acted()).toEqual([...new Set(acted())]);
		process.stderr.write(
			`After the kill: ${acted().length} of ${ids.length} alerts ran, ${failed.length} executions failed.\n`,
		);
		for (const id of ids) {
			if (acted().includes(id)) continue;
			const holder = failed.find(({ data }) => JSON.stringify(data).includes(id));
			expect([id, holder?.status]).toEqual([id, expect.stringMatching(/crashed|error/)]);
			await n8n.api.call(`POST /executions/${holder.id}/retry`, {});
		}
	}
	return { acted, act, retryWhatFailed };
}

module.exports = { outsideWorld };
