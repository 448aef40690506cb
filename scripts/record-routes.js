// Usage: npm run record-routes [-- <path of the SDK's entry file>]
const { pathToFileURL } = require('node:url');
const { build } = require('./host/package');
const { main } = require('./host/run');
const { CALLS, ID } = require('./routes/calls');
const { startRecorder } = require('./routes/recorder');

const SDK = '@chaoslabs/ai-sdk';

/**
 * Every method under the holder, by its dotted name.
 * @param {object} holder
 * @param {string} path
 * @returns {Array<[string, (...args: unknown[]) => unknown]>}
 */
function methodsOf(holder, path) {
	const inherited = Object.getOwnPropertyNames(Object.getPrototypeOf(holder) ?? {});
	return [...Object.keys(holder), ...inherited]
		.filter((name) => !(name in Object.prototype) && !/^(_|client$|http)/.test(name))
		.flatMap((name) => {
			const member = Reflect.get(holder, name);
			// Only alerts.<group>.<method>, which leaves out the WebSocket's connect().
			if (path.includes('.')) {
				return typeof member === 'function' ? [[`${path}.${name}`, member.bind(holder)]] : [];
			}
			return member && typeof member === 'object' ? methodsOf(member, `${path}.${name}`) : [];
		});
}

main(async () => {
	build();
	const { callAsOurNodes } = require('./routes/ours');
	const [entry] = process.argv.slice(2);
	const sdk = await import(entry ? pathToFileURL(entry).href : SDK).catch((error) => {
		throw new Error(
			`${error.message}\nInstall the SDK first: npm install --no-save --ignore-scripts ${SDK}`,
		);
	});
	const { account, record } = await startRecorder();
	const chaos = new sdk.Chaos(account);
	const methods = new Map(['chat', 'alerts'].flatMap((name) => methodsOf(chaos[name] ?? {}, name)));
	const unused = new Set([...methods.keys()].filter((name) => name.startsWith('alerts.')));
	/** @type {Record<string, string>} */
	const overrides = {};
	/** @type {Set<string>} */
	const unseen = new Set();

	for (const call of CALLS) {
		const name = call.method ?? `alerts.${call.key}`;
		const theirs = await record(() => methods.get(name)?.(...(call.args?.(sdk) ?? [])));
		const ours = await record(() => callAsOurNodes(call, account));
		const absence = methods.has(name) ? 'sent nothing to the recorder' : `has no ${name}`;
		console.log(`${call.key}\n  SDK:  ${theirs?.line ?? absence}\n  ours: ${ours?.line}`);
		if (!theirs) unseen.add(call.key);
		else if (theirs.route !== ours?.route) overrides[call.key] = theirs.route;
		unused.delete(name);
	}
	for (const name of unused) {
		const theirs = await record(() => methods.get(name)?.(ID));
		console.log(`${name} (not matched to a key)\n  SDK:  ${theirs?.line ?? 'sent nothing'}`);
	}

	if (unseen.size > 0) console.log(`\nStill unconfirmed: ${[...unseen].join(', ')}`);
	console.log(
		"\nPaste into the credential's 'Route Overrides'. It corrects methods and paths, not bodies:",
	);
	console.log(JSON.stringify(overrides));
	// The SDK may hold timers or sockets open.
	process.stdout.write('', () => process.exit(0));
});
