// For NODE_OPTIONS=--require: changes our nodes as a real n8n loads them. See changedN8n.js.
const Module = require('node:module');
const { takeAwayByWorkflowName } = require('./changedN8n');

const load = Module._load;

Module._load = function (request, ...rest) {
	const loaded = load.call(this, request, ...rest);
	const name = /n8n-nodes-chaos\/dist\/.*\/(\w+)\.node\.js$/.exec(request)?.[1];
	if (!name) return loaded;
	return {
		[name]: function () {
			return takeAwayByWorkflowName(new loaded[name]());
		},
	};
};
