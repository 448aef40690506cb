// Runs the built FileStore on the Node that n8n uses, as jest's own may have no SQLite.
const { fork } = require('node:child_process');
const { once } = require('node:events');
const { hostPaths } = require('../../scripts/host/install');
const { built } = require('../../scripts/host/package');

function serve(file) {
	let clockAhead = 0;
	let other;
	const { FileStore } = built('nodes/shared/store/fileStore');
	const store = new FileStore(file, () => Date.now() + clockAhead);
	const extras = {
		passTime: (ms) => (clockAhead += ms),
		/** On a connection of its own, which stays open. */
		sql: (statement) => (other ??= new (require('node:sqlite').DatabaseSync)(file)).exec(statement),
	};
	process.on('message', async ([method, ...args]) => {
		try {
			process.send({ result: await (method in extras ? extras : store)[method](...args) });
		} catch ({ message }) {
			process.send({ message });
		}
	});
}

/** One call at a time. */
function startFileStore(file) {
	const options = { execArgv: ['--no-warnings'], serialization: 'advanced' };
	const child = fork(__filename, [file], { ...options, execPath: hostPaths().node });
	const remote =
		(method) =>
		async (...args) => {
			child.send([method, ...args]);
			const [{ result, message }] = await once(child, 'message');
			if (message) throw new Error(message);
			return result;
		};
	const methods = ['read', 'get', 'keys', 'page', 'write', 'passTime', 'sql'].map((name) => [
		name,
		remote(name),
	]);
	return { ...Object.fromEntries(methods), file, stop: () => child.kill() };
}

if (require.main === module) serve(process.argv[2]);

module.exports = { startFileStore };
