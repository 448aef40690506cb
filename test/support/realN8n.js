const fs = require('node:fs');
const path = require('node:path');
const { N8nApi } = require('../../scripts/host/api');
const { post } = require('../../scripts/host/deliver');
const { N8nProcess } = require('../../scripts/host/n8n');
const { chain, node, outputOf, urlOf } = require('../../scripts/host/workflow');
const { startSimulator } = require('../../simulator');
const { brokenInternalsIn } = require('./brokenInternals');
const { copyInstalledTo } = require('./communityInstall');
const { OldestN8nApi } = require('./oldestApi');
const { LOGIN, attachToSharedN8n, signUpMember } = require('./sharedN8n');

const SECRET = 'webhook-secret-for-tests';

const newFolder = () => fs.mkdtempSync(path.join(process.env.CHAOS_TEST_FOLDER, 'folder-'));

/** A real n8n with the package installed, a simulator, and a credential that joins them. */
class RealN8n {
	async start({ env, release, install = copyInstalledTo } = {}) {
		this.userFolder = newFolder();
		install(this.userFolder);
		this.process = new N8nProcess({ userFolder: this.userFolder, env, release });
		this.url = (await this.process.start()).url;
		this.api = await new (release === 'oldest' ? OldestN8nApi : N8nApi)(this.url).signIn(LOGIN);
		return await this.addAccount();
	}

	/** A simulator and a credential of its own, so that tests in one n8n do not meet. */
	async addAccount() {
		this.chaos = await startSimulator();
		this.credentials = await this.api.addCredential(
			'chaosApi',
			this.account(),
			'Chaos (simulator)',
		);
		return this;
	}

	/** The same n8n, seen with a further simulator and credential. The caller closes that simulator. */
	withAnotherAccount() {
		return Object.create(this).addAccount();
	}

	async stop() {
		await this.process?.stop('SIGKILL');
		await this.chaos?.close();
	}

	async restart(signal) {
		await this.process.stop(signal);
		await this.process.start();
	}

	account(changes) {
		const { apiKey, url } = this.chaos;
		return { apiKey, baseUrl: url, webhookSecret: SECRET, ...changes };
	}

	/** Presses the Test button of a saved credential, with this in its form. */
	testCredential(data, credentials = this.credentials) {
		const [[type, saved]] = Object.entries(credentials);
		return this.api.call('POST /credentials/test', { credentials: { ...saved, type, data } });
	}

	/** One of our nodes, with the credential. */
	node(type, parameters, more) {
		return node(type, parameters, { credentials: this.credentials, ...more });
	}

	/** Saves a workflow in which the nodes follow a manual trigger and, if given, the items. */
	addManual(nodes, items) {
		const jsCode = `return ${JSON.stringify(items?.map((json) => ({ json })))}`;
		const start = [node('manualTrigger'), ...(items ? [node('code', { jsCode })] : [])];
		return this.api.add(chain('Manual', ...start, ...nodes));
	}

	/** Runs one of our nodes. */
	async run(type, parameters, { items, ...more } = {}) {
		const workflow = await this.addManual([this.node(type, parameters, more)], items);
		const execution = await this.api.run(workflow);
		const { error } = execution.data.resultData;
		return { execution, error, items: outputOf(execution, type) };
	}

	/** Saves a workflow of our trigger and one node after it. */
	async addTrigger(parameters, more) {
		const trigger = this.node('chaosWebhookTrigger', parameters, more);
		const workflow = await this.api.add(chain('Alerts', trigger, node('noOp')));
		const url = urlOf(this.url, trigger);
		const executions = () => this.api.executions(workflow);
		return {
			...workflow,
			url,
			testUrl: urlOf(this.url, trigger, 'webhook-test'),
			send: async (delivery) => (await post(url, delivery)).status,
			executions,
			/** What reached the node after the trigger. */
			delivered: async () => (await executions()).flatMap((each) => outputOf(each, 'noOp')),
		};
	}

	async publishTrigger(parameters, more) {
		const workflow = await this.addTrigger(parameters, more);
		await this.api.publish(workflow);
		return workflow;
	}
}

/** So that every test also shows that no check of n8n's internals warns without cause. */
const expectNoFalseWarning = (log = '') => expect(brokenInternalsIn(log)).toEqual([]);

/** An n8n of the file's own, for tests that restart it or need other settings. */
function useRealN8n(settings, { isChanged = false } = {}) {
	const n8n = new RealN8n();
	beforeAll(async () => n8n.start(await settings?.()));
	beforeEach(() => n8n.chaos.reset());
	afterAll(() => n8n.stop());
	if (!isChanged) afterAll(() => expectNoFalseWarning(n8n.process?.log));
	return n8n;
}

/**
 * The n8n that other files use at the same time, with their own workflows and credentials.
 * The editor picks a credential by itself, so its tests need a user of their own.
 */
function useSharedN8n({ ownUser = false } = {}) {
	const n8n = new RealN8n();
	beforeAll(async () => {
		Object.assign(n8n, attachToSharedN8n());
		if (ownUser) n8n.api = await signUpMember(n8n.api);
		await n8n.addAccount();
	});
	beforeEach(() => n8n.chaos.reset());
	afterAll(() => n8n.chaos?.close());
	afterAll(() => expectNoFalseWarning(n8n.process?.log));
	return n8n;
}

module.exports = { SECRET, RealN8n, expectNoFalseWarning, newFolder, useRealN8n, useSharedN8n };
