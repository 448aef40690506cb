// How a later n8n might differ: each change takes one internal away from what our nodes see.

/** The object, with some properties replaced. Its own methods still see the real ones. */
const seenWith = (object, changes) =>
	new Proxy(object, {
		get(target, key) {
			if (Object.hasOwn(changes, key)) return changes[key];
			const value = target[key];
			return typeof value === 'function' && key !== 'constructor' ? value.bind(target) : value;
		},
	});

const without = (object, key) =>
	Object.fromEntries(Object.entries(object).filter(([name]) => name !== key));

const withResult = (context, change) => ({
	emit: (items, response, done) =>
		context.emit(items, response, { ...done, resolve: (run) => done.resolve(change(run)) }),
});

function withoutErrorContext(run) {
	const { error } = run.data.resultData;
	const resultData = { ...run.data.resultData, error: error && without(error, 'context') };
	return { ...run, data: { ...run.data, resultData } };
}

/** Each gives the properties of a node's context that differ. */
const OF_CONTEXT = {
	'item fields': (context) => ({
		getInputData: () => context.getInputData().map(({ json }) => ({ json })),
	}),
	'execution result': (context) => withResult(context, ({ status }) => ({ status })),
	'execution end': ({ additionalData }) => ({ additionalData: without(additionalData, 'hooks') }),
	'error context': (context) => withResult(context, withoutErrorContext),
	'retry start': () => ({ runExecutionData: undefined }),
	'execution start': () => ({ getExecutionContext: () => undefined }),
	'workflow nodes': () => ({ workflow: undefined }),
	'node parameters': ({ workflow }) => ({
		workflow: { ...workflow, nodes: { ...workflow.nodes } },
	}),
	'borrowed credential': () => ({ constructor: class {} }),
	'raw body': (context) => ({
		getRequestObject: () => seenWith(context.getRequestObject(), { readRawBody: undefined }),
	}),
	'late reply': (context) => ({
		getResponseObject: () => seenWith(context.getResponseObject(), { headersSent: true }),
	}),
	'credential saving': (context) => ({
		helpers: {
			...context.helpers,
			httpRequestWithAuthentication: (_type, request) => context.helpers.httpRequest(request),
		},
	}),
	'poll occasion': () => ({ getActivationMode: () => 'published' }),
	'poll saving': () => ({ __commitCursor: undefined }),
	'poll errors': () => ({ __emitError: undefined }),
	'caller mode': ({ additionalData }) => ({
		additionalData: without(additionalData, 'rootExecutionMode'),
	}),
	'tool call': () => ({ isToolExecution: undefined }),
};

/** n8n's timer polls with one context, so the changed one must stay the same too. */
const changedContexts = new WeakMap();

function changed(context, name) {
	if (!OF_CONTEXT[name]) return context;
	if (!changedContexts.has(context))
		changedContexts.set(context, seenWith(context, OF_CONTEXT[name](context)));
	return changedContexts.get(context);
}

/** Changes a node's methods. In a workflow named "Without raw body", that internal is then gone. */
function takeAwayByWorkflowName(type) {
	const isTrigger = type.description.group.includes('trigger');
	for (const owner of [type, type.webhookMethods?.default ?? {}]) {
		for (const method of ['execute', 'trigger', 'poll', 'webhook', 'checkExists', 'create']) {
			const real = owner[method];
			if (!real) continue;
			owner[method] = async function () {
				const name = /^Without (.+)/.exec(this.getWorkflow().name)?.[1];
				if (name === 'trigger step' && isTrigger && method === 'execute')
					return [this.getInputData()];
				return await real.call(changed(this, name));
			};
		}
	}
	return type;
}

module.exports = { seenWith, takeAwayByWorkflowName };
