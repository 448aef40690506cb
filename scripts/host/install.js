const { createHash } = require('node:crypto');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { nodeBinary } = require('./nodeBinary');
const { npm, run } = require('./run');

const CACHE = path.resolve(
	process.env.N8N_CHAOS_CACHE ||
		path.join(process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache'), 'n8n-nodes-chaos'),
);

/** @typedef {'newest' | 'oldest'} Release of the pinned ones */

/** @param {Release} release */
const pinsOf = (release) => path.join(__dirname, 'pinned', release);

/** @param {Release} [release] */
function hostPaths(release = 'newest') {
	const { home: nodeHome } = nodeBinary(CACHE);
	const pins = createHash('sha256').update(
		fs.readFileSync(path.join(pinsOf(release), 'package-lock.json')),
	);
	const n8nFolder = path.join(CACHE, `n8n-${pins.digest('hex').slice(0, 12)}`);
	return {
		nodeHome,
		n8nFolder,
		node: path.join(nodeHome, 'bin', 'node'),
		n8n: path.join(n8nFolder, 'node_modules', 'n8n', 'bin', 'n8n'),
		PATH: path.join(nodeHome, 'bin') + path.delimiter + process.env.PATH,
	};
}

/** @param {number} pid */
function isRunning(pid) {
	try {
		return pid > 0 && process.kill(pid, 0);
	} catch {
		return false;
	}
}

/**
 * Two commands started together must not install over each other.
 * @returns {Promise<() => void>} releases the lock
 */
async function lockCache() {
	const file = path.join(CACHE, 'install.pid');
	fs.mkdirSync(CACHE, { recursive: true });
	for (let seconds = 0; ; seconds++) {
		try {
			fs.writeFileSync(file, String(process.pid), { flag: 'wx' });
			return () => fs.rmSync(file, { force: true });
		} catch (error) {
			if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'EEXIST') throw error;
		}
		const owner = Number(fs.readFileSync(file, { encoding: 'utf8', flag: 'a+' }));
		if (owner === process.pid || !isRunning(owner)) {
			fs.rmSync(file, { force: true });
			continue;
		}
		if (seconds % 60 === 0)
			console.error(`Waiting for the install in process ${owner} (${file})...`);
		await sleep(1000);
	}
}

/**
 * Fills a folder under another name first, so that one that exists is whole.
 * @param {string} folder
 * @param {string} announcement
 * @param {(draft: string) => void} fill
 */
function createOnce(folder, announcement, fill) {
	if (fs.existsSync(folder)) return;
	console.error(announcement);
	const drafts = path.join(CACHE, 'drafts');
	fs.rmSync(drafts, { recursive: true, force: true, maxRetries: 3 });
	const draft = path.join(drafts, String(process.pid));
	fs.mkdirSync(draft, { recursive: true });
	fill(draft);
	fs.renameSync(draft, folder);
}

/**
 * Installs the pinned Node and n8n into the cache, once. An interrupted step is done again.
 * @param {Release} [release]
 */
async function ensureHost(release = 'newest') {
	const host = hostPaths(release);
	const env = {
		...process.env,
		PATH: host.PATH,
		npm_config_nodedir: host.nodeHome,
		// conda-forge keeps libuv's headers beside Node's, not among them.
		CPLUS_INCLUDE_PATH: path.join(host.nodeHome, 'include'),
		JOBS: 'max',
	};
	const unlock = await lockCache();
	try {
		const { source, folder, install } = nodeBinary(CACHE);
		createOnce(folder, `[1/3] Downloading Node 24 from ${source} to ${CACHE}...`, install);
		createOnce(host.n8nFolder, '[2/3] Downloading n8n (3 GB, a few minutes)...', (cwd) => {
			fs.cpSync(pinsOf(release), cwd, { recursive: true });
			npm(['ci', '--ignore-scripts'], { cwd, env });
		});
		const marker = path.join(host.n8nFolder, '.built');
		if (fs.existsSync(marker)) return;
		console.error(
			'[3/3] Building SQLite (up to two minutes; may need python3, make and a C++ compiler)...',
		);
		const inN8n = { cwd: host.n8nFolder, env };
		npm(['rebuild', '--ignore-scripts=false', 'sqlite3', 'isolated-vm'], inN8n);
		run(host.node, ['-e', 'require("sqlite3"); require("isolated-vm")'], inN8n);
		fs.writeFileSync(marker, '');
	} finally {
		unlock();
	}
}

module.exports = { hostPaths, ensureHost };
