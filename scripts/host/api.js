const { createRequire } = require('node:module');
const { inParallel } = require('./deliver');
const { hostPaths } = require('./install');
const { waitFor } = require('./server');

/**
 * @typedef {import('./workflow').Workflow} Workflow
 * @typedef {{ nodes: Workflow['nodes'], workflowPublishHistory: Array<{ createdAt: string }> }} Version
 * @typedef {{ createdAt: string, updatedAt: string, isArchived: boolean, activeVersion: Version | null }} History
 * @typedef {Workflow & History & { id: string, versionId: string, activeVersionId: string | null }} Saved
 * @typedef {{ id: string, status: string, stoppedAt: string }} Summary
 * @typedef {Summary & { data: import('n8n-workflow').IRunExecutionData }} Execution
 * @typedef {{ email: string, password: string }} Login
 */

const UNDER_WAY = ['new', 'running'];
const ENDED = ['success', 'error', 'crashed', 'canceled', 'waiting', 'unknown'];

/** The calls that n8n's editor makes. */
class N8nApi {
	cookie = '';

	/** @type {{ parse(text: string): Execution['data'] }} n8n stores executions in this format */
	flatted = createRequire(hostPaths().n8n)('flatted');

	/** @param {string} url */
	constructor(url) {
		this.url = url;
	}

	/**
	 * @template [T=unknown]
	 * @param {string} route a method and a path under /rest
	 * @param {object} [body]
	 * @returns {Promise<T>}
	 */
	async call(route, body) {
		const [method, path] = route.split(' ');
		const response = await fetch(`${this.url}/rest${path}`, {
			method,
			// A kept connection would be dead after n8n restarts.
			headers: { 'Content-Type': 'application/json', Cookie: this.cookie, Connection: 'close' },
			body: body && JSON.stringify(body),
		});
		const text = await response.text();
		if (!response.ok) throw new Error(`n8n answered ${route} with ${response.status}: ${text}`);
		this.cookie = response.headers.get('set-cookie')?.split(';')[0] ?? this.cookie;
		return JSON.parse(text).data;
	}

	/**
	 * Creates the owner on first use.
	 * @param {Login} login
	 */
	async signIn({ email, password }) {
		/** @type {{ userManagement: { showSetupOnFirstLoad: boolean } }} */
		const { userManagement } = await this.call('GET /settings');
		await (userManagement.showSetupOnFirstLoad
			? this.call('POST /owner/setup', { email, password, firstName: 'Local', lastName: 'Owner' })
			: this.call('POST /login', { emailOrLdapLoginId: email, password }));
		return this;
	}

	/**
	 * @param {string} type
	 * @param {object} data
	 * @returns {Promise<import('./workflow').Credentials>} what a node needs to use it
	 */
	async addCredential(type, data, name = type) {
		/** @type {{ id: string }} */
		const { id } = await this.call('POST /credentials', { name, type, data });
		return { [type]: { id, name } };
	}

	/**
	 * @param {import('./workflow').Credentials} credentials
	 * @param {object} changes
	 */
	async changeCredential(credentials, changes) {
		const [{ id }] = Object.values(credentials);
		/** @type {{ name: string, type: string, data: object }} */
		const { name, type, data } = await this.call(`GET /credentials/${id}?includeData=true`);
		await this.call(`PATCH /credentials/${id}`, { name, type, data: { ...data, ...changes } });
	}

	/**
	 * @param {Workflow} workflow
	 * @returns {Promise<Saved>}
	 */
	add(workflow) {
		return this.call('POST /workflows', workflow);
	}

	/**
	 * @param {{ id: string }} workflow
	 * @returns {Promise<Saved>}
	 */
	get({ id }) {
		return this.call(`GET /workflows/${id}`);
	}

	/**
	 * Each in full, which n8n's list does not give.
	 * @param {{ active?: boolean }} [filter]
	 */
	async workflows(filter = {}) {
		const query = new URLSearchParams({ filter: JSON.stringify(filter) });
		/** @type {Array<{ id: string }>} */
		const listed = await this.call(`GET /workflows?${query}`);
		return await inParallel(listed, 4, (each) => this.get(each));
	}

	/**
	 * n8n publishes in the background, so this waits for the outcome.
	 * @param {{ id: string }} workflow
	 */
	async publish({ id }) {
		const { versionId } = await this.get({ id });
		await this.call(`POST /workflows/${id}/activate`, { versionId });
		const { status, triggers } = await this.#publication(id);
		if (status === 'published') return;
		throw new Error(triggers.flatMap(({ errorMessage }) => errorMessage ?? []).join(' ') || status);
	}

	/** @param {{ id: string }} workflow */
	async unpublish({ id }) {
		await this.call(`POST /workflows/${id}/deactivate`, {});
		await this.#publication(id);
	}

	/** @param {{ id: string }} workflow */
	async discard({ id }) {
		await this.unpublish({ id });
		await this.call(`POST /workflows/${id}/archive`, {});
		await this.call(`DELETE /workflows/${id}`);
	}

	/** @param {string} id */
	async #publication(id) {
		/** @type {() => Promise<{ status: string, triggers: Array<{ errorMessage: string | null }> }>} */
		const ask = () => this.call(`GET /workflows/${id}/publication-status`);
		await waitFor('the publication', async () => (await ask()).status !== 'in_progress');
		// n8n makes that reply of two reads, so the first one after the end can have the old triggers.
		return await ask();
	}

	/**
	 * Presses "Execute workflow". A webhook trigger without pinned data starts a test listen.
	 * @param {Saved} workflow
	 * @returns {Promise<{ executionId: string }>}
	 */
	begin({ id, nodes }, trigger = nodes[0].name) {
		return this.call(`POST /workflows/${id}/run`, { triggerToStartFrom: { name: trigger } });
	}

	/**
	 * @param {Saved} workflow
	 * @param {string} [trigger]
	 */
	async run(workflow, trigger) {
		return await this.finished((await this.begin(workflow, trigger)).executionId);
	}

	/**
	 * @param {string} id
	 * @returns {Promise<Execution>}
	 */
	async finished(id) {
		const stored = await waitFor(`execution ${id}`, async () => {
			/** @type {Summary & { data: string }} */
			const execution = await this.call(`GET /executions/${id}`);
			return UNDER_WAY.includes(execution.status) ? undefined : execution;
		});
		return { ...stored, data: this.flatted.parse(stored.data) };
	}

	/**
	 * The newest hundred executions in the given states, below an ID.
	 * @param {{ id: string }} workflow
	 * @param {string[]} status
	 */
	async list({ id }, status, lastId = '') {
		const filter = JSON.stringify({ workflowId: id, status });
		const query = new URLSearchParams({ filter, lastId, limit: '100' });
		/** @type {{ results: Summary[], count: number }} */
		const page = await this.call(`GET /executions?${query}`);
		return page;
	}

	/** @param {{ id: string }} workflow */
	async settled(workflow, seconds = 600) {
		const isIdle = async () => (await this.list(workflow, UNDER_WAY)).count === 0;
		await waitFor('the executions to end', isIdle, seconds);
	}

	/**
	 * Every execution of the workflow after the given one, oldest first, once all have ended.
	 * @param {{ id: string }} workflow
	 */
	async executions(workflow, afterId = '0') {
		await this.settled(workflow);
		/** @type {Execution[]} */
		const executions = [];
		for (;;) {
			// With a status filter n8n sorts by ID, which this paging needs.
			const { results } = await this.list(workflow, ENDED, executions[0]?.id);
			const wanted = results.filter(({ id }) => Number(id) > Number(afterId));
			if (wanted.length === 0) return executions;
			const page = await inParallel(wanted, 4, ({ id }) => this.finished(id));
			executions.unshift(...page.reverse());
		}
	}
}

module.exports = { N8nApi };
