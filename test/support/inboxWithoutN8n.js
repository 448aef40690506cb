// The Inbox Trigger's own code, with stand-ins for n8n and for an inbox.
const { randomUUID } = require('node:crypto');
// First, as it puts a stand-in in the store's place.
const { newHistory } = require('./triggerWithoutN8n');
const { ChaosInboxTrigger } = require('../../nodes/ChaosInboxTrigger/ChaosInboxTrigger.node');

const type = new ChaosInboxTrigger();

function newInbox({
	isNewestFirst = true,
	pageSize = 50,
	prefix = 'a',
	userId,
	hoursAgo = 20,
} = {}) {
	let clock = Date.now() - hoursAgo * 3_600_000;
	let count = 0;
	const inbox = {
		alerts: [],
		requests: 0,
		beforeReply() {},
		arrive(length, gapSeconds = 1) {
			return Array.from({ length }, () => {
				count = Math.max(count, inbox.alerts.length);
				const alert = {
					id: `${prefix}${count++}`,
					userId,
					triggeredAt: new Date((clock += gapSeconds * 1000)).toISOString(),
				};
				inbox.alerts.push(alert);
				return alert.id;
			});
		},
		async httpRequest({ url }) {
			inbox.requests++;
			const offset = Number(new URL(url).searchParams.get('offset'));
			if ((await inbox.beforeReply(offset)) === 'fail')
				return { statusCode: 403, headers: {}, body: [] };
			const all = isNewestFirst ? inbox.alerts.toReversed() : inbox.alerts;
			const page = {
				events: all.slice(offset, offset + pageSize),
				hasMore: offset + pageSize < all.length,
			};
			return { statusCode: 200, headers: {}, body: [Buffer.from(JSON.stringify(page))] };
		},
	};
	return inbox;
}

function newTrigger(inbox, form = {}) {
	const history = newHistory();
	const workflowId = randomUUID();
	const trigger = { form, staticData: {}, saved: {}, ran: [], errors: [], notes: [] };
	let credential = { apiKey: 'ck-1', baseUrl: 'http://127.0.0.1' };
	let context;
	const save = (staticData) => (trigger.saved = JSON.parse(JSON.stringify(staticData)));
	const newContext = (mode, id) => ({
		getNode: () => ({ id, name: 'Inbox', parameters: {} }),
		getWorkflow: () => ({ id: workflowId }),
		getInstanceId: () => 'instance',
		getMode: () => 'trigger',
		getActivationMode: () => mode,
		getNodeParameter: (name, ...rest) => trigger.form[name] ?? rest.at(-1),
		getWorkflowStaticData: () => trigger.staticData,
		getCredentials: async () => credential,
		getPollBudgetMs: () => 5 * 60_000,
		__commitCursor: async () => {},
		__emitError: ({ message }) => trigger.errors.push(message),
		addExecutionHints: ({ message }) => trigger.notes.push(message),
		helpers: { httpRequest: (request) => inbox.httpRequest(request), ...history },
	});

	async function pollWith(used, { isDropped } = {}) {
		const polled = await type.poll
			.call(used)
			.catch(({ message }) => void trigger.errors.push(message));
		if (!polled || isDropped) return [];
		save(used.getWorkflowStaticData());
		await trigger.execute(polled[0]);
		return polled[0];
	}

	trigger.execute = async (polled, mode = 'trigger') => {
		const [items] = await type.execute.call({
			...context,
			getMode: () => mode,
			getInputData: () => polled,
		});
		trigger.ran.push(...items.map(({ json }) => json.id));
	};
	/** A new ID stands for a new process, which remembers nothing. */
	trigger.activate = async (mode, id = randomUUID()) => {
		context = newContext(mode, id);
		const polled = await trigger.poll();
		save(trigger.staticData);
		return polled;
	};
	trigger.poll = (fate) => pollWith(context, fate);
	/** Goes on with only what n8n has saved. */
	trigger.restart = () => {
		trigger.staticData = structuredClone(trigger.saved);
		return trigger.activate('init');
	};
	/** As the durable scheduler polls: with a new context, and with static data from the database. */
	trigger.pollByScheduler = ({ id = context.getNode().id, budgetMs = 36_000, ...fate } = {}) => {
		const staticData = structuredClone(trigger.saved);
		const more = { getPollBudgetMs: () => budgetMs, getWorkflowStaticData: () => staticData };
		return pollWith({ ...newContext('update', id), ...more }, fate);
	};
	trigger.changeCredential = (changes, itsInbox = inbox) => {
		credential = { ...credential, ...changes };
		inbox = itsInbox;
	};
	return trigger;
}

module.exports = { newInbox, newTrigger };
