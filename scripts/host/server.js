const { spawn } = require('node:child_process');
const { once } = require('node:events');
const net = require('node:net');
const { setTimeout: sleep } = require('node:timers/promises');

/** Gives any free port, or the one asked for if that is free. */
async function freePort(wanted = 0) {
	const probe = net.createServer();
	await once(probe.listen(wanted, '127.0.0.1'), 'listening');
	const { port } = /** @type {net.AddressInfo} */ (probe.address());
	await once(probe.close(), 'close');
	return port;
}

/**
 * Polls until the check gives something, and returns that.
 * @template T
 * @param {string} what
 * @param {() => T | Promise<T>} check
 * @returns {Promise<NonNullable<T>>}
 */
async function waitFor(what, check, seconds = 120) {
	const deadline = Date.now() + seconds * 1000;
	for (let pause = 20; ; pause = Math.min(pause * 1.5, 500)) {
		const result = await check();
		if (result) return result;
		if (Date.now() > deadline) throw new Error(`Waited ${seconds} s for ${what}.`);
		await sleep(pause);
	}
}

// Ends the whole process group once our end of the pipe closes, even if we were killed.
const GUARD = 'exec 3<&0; (read -r _ <&3; kill -KILL 0) >/dev/null 2>&1 & exec "$@" 3<&-';

/** A background program with its children. None of them outlives this process. */
class Server {
	log = '';

	/**
	 * @param {string[]} command
	 * @param {import('node:child_process').SpawnOptions} [options]
	 */
	constructor(command, options = {}) {
		this.child = spawn('sh', ['-c', GUARD, 'sh', ...command], { ...options, detached: true });
		for (const output of [this.child.stdout, this.child.stderr]) {
			output?.setEncoding('utf8').on('data', (text) => (this.log += text));
		}
		// Node closes the pipe when the program exits, so the guard then ends its children.
		this.exited = once(this.child, 'exit');
	}

	/**
	 * @param {string} name
	 * @param {() => unknown} isReady
	 */
	async ready(name, isReady) {
		await waitFor(
			`${name} to start`,
			() => {
				if (this.child.exitCode === null && this.child.signalCode === null) return isReady();
				throw new Error(`${name} stopped while starting:\n${this.log.slice(-3000)}`);
			},
			300,
		);
	}

	/** @param {NodeJS.Signals} [signal] */
	async stop(signal = 'SIGTERM') {
		this.child.kill(signal);
		const insist = setTimeout(() => this.child.kill('SIGKILL'), 15_000);
		await this.exited;
		clearTimeout(insist);
	}
}

module.exports = { Server, freePort, waitFor };
