const { recognizeEarlier } = require('./earlierDemo');
const { exampleFiles, readExample } = require('./examples');
const { fingerprintOf } = require('./fingerprint');
const { OWN_WORKFLOW, ownWorkflow } = require('./ownWorkflow');
const { apiKey, saveState } = require('./state');

/**
 * @import { N8nApi, Saved } from '../host/api'
 * @import { Credentials, Workflow } from '../host/workflow'
 * @import { Added, State } from './state'
 */

/** Raise it only to add the examples again for those who have changed or deleted theirs. */
const EDITION = 3;

/**
 * Any other example would send beside the user's own workflow, or take the URL or the bot from it.
 * @type {(source: string, workflow: Workflow) => boolean}
 */
const isToPublish = (source, { nodes }) =>
	source === OWN_WORKFLOW || nodes.some(({ type }) => /\.(chat|error)Trigger$/.test(type));

/** Keeps the workflows that the demo added as they are today, until the user changes them. */
class Examples {
	/**
	 * @param {N8nApi} api
	 * @param {State} state
	 * @param {Credentials} credentials
	 */
	constructor(api, state, credentials) {
		this.api = api;
		this.state = state;
		this.credentials = credentials;
	}

	/** @param {Map<string, Workflow>} wanted by their source */
	async bringUpToDate(wanted) {
		const untouched = await this.#untouched();
		for (const source of new Set([...wanted.keys(), ...untouched.map((each) => each.source)])) {
			const copies = untouched.filter((each) => each.source === source);
			await this.#keepOne(source, wanted.get(source), copies).catch((error) =>
				console.log(`Could not bring ${source} up to date: ${error.message}`),
			);
			saveState(this.state);
		}
	}

	/** To publish or archive a workflow is to make it one's own, too. */
	async #untouched() {
		const workflows = await this.api.workflows();
		this.state.added ??= recognizeEarlier(workflows, this.credentials);
		return this.state.added.flatMap(({ id, source, fingerprint, publishedVersion }) =>
			workflows
				.filter((each) => each.id === id && !each.isArchived)
				.filter((each) => [null, publishedVersion].includes(each.activeVersionId))
				.filter((each) => fingerprintOf(each, this.credentials) === fingerprint)
				.map((each) => ({ ...each, source })),
		);
	}

	/**
	 * @param {string} source
	 * @param {Workflow | undefined} today none for an example that has been dropped
	 * @param {Saved[]} copies
	 */
	async #keepOne(source, today, copies) {
		// Unpublishing would leave what its Watch remembers and what waits in its Outbox.
		const kept =
			today && copies.find((each) => !each.activeVersionId || isToPublish(source, today));
		const entry = `${EDITION}/${source}`;
		const isOffered = this.state.examples.includes(entry);
		if (today && kept) await this.#update(source, today, kept);
		else if (today && (copies.length > 0 || !isOffered))
			await this.#record(source, await this.api.add(today), isToPublish(source, today));
		if (today && !isOffered) this.state.examples.push(entry);
		for (const copy of copies) if (copy !== kept) await this.api.discard(copy);
	}

	/**
	 * In place, as other workflows and bookmarks may point at it.
	 * @param {string} source
	 * @param {Workflow} today
	 * @param {Saved} saved
	 */
	async #update(source, today, saved) {
		if (fingerprintOf(today, this.credentials) === fingerprintOf(saved, this.credentials)) return;
		const nodes = today.nodes.map((node) => {
			const { id, webhookId } = saved.nodes.find(({ name }) => name === node.name) ?? node;
			return { ...node, id, webhookId };
		});
		await this.api.call(`PATCH /workflows/${saved.id}`, { pinData: {}, ...today, nodes });
		await this.#record(source, await this.api.get(saved), saved.activeVersionId !== null);
	}

	/**
	 * @param {string} source
	 * @param {Saved} saved
	 * @param {boolean} isPublished
	 */
	async #record(source, saved, isPublished) {
		/** @type {Added} */
		const added = {
			id: saved.id,
			source,
			fingerprint: fingerprintOf(saved, this.credentials),
			publishedVersion: isPublished ? saved.versionId : null,
		};
		this.state.added = [...(this.state.added ?? []).filter(({ id }) => id !== saved.id), added];
		saveState(this.state);
		if (isPublished) await this.api.publish(saved);
	}
}

/**
 * @param {N8nApi} api
 * @param {State} state
 * @param {Credentials} credentials
 * @param {string} aaveUrl of its stand-in
 */
async function addExamples(api, state, credentials, aaveUrl) {
	const wanted = new Map(
		exampleFiles().map((file) => [file, readExample(file, credentials, undefined, aaveUrl)]),
	);
	if (!apiKey) wanted.set(OWN_WORKFLOW, ownWorkflow(credentials));
	await new Examples(api, state, credentials).bringUpToDate(wanted);
}

module.exports = { addExamples };
