const { spawnSync } = require('node:child_process');
const path = require('node:path');

const ROOT = path.resolve(__dirname, '../..');

// Left to handle Ctrl-C itself, npm goes on deleting files for minutes, under the next attempt.
const KILL_ON_SIGNAL = '"$@" & trap "kill -KILL $!; exit 130" INT TERM HUP; wait $!';

/**
 * Runs a command to its end. Its output goes to stderr, because `npm pack` owns stdout.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
function run(command, args, options = {}) {
	const result = spawnSync('sh', ['-c', KILL_ON_SIGNAL, 'sh', command, ...args], {
		cwd: ROOT,
		stdio: ['ignore', 2, 2],
		...options,
	});
	if (result.status !== 0) {
		const cause = result.error?.message ?? result.signal ?? `exit code ${result.status}`;
		throw new Error(`"${path.basename(command)} ${args.join(' ')}" failed (${cause}).`);
	}
}

/**
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
function npm(args, options) {
	run('npm', [...args, '--no-audit', '--no-fund', '--loglevel=error'], options);
}

/**
 * Runs a script's body, and reports a failure as one message instead of a stack.
 * @param {() => unknown} body
 */
async function main(body) {
	try {
		await body();
	} catch (error) {
		console.error(`\n${error instanceof Error ? error.message : error}`);
		process.exit(1);
	}
}

module.exports = { ROOT, run, npm, main };
