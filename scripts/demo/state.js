const { randomBytes } = require('node:crypto');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

/**
 * A workflow as the demo left it.
 * @typedef {object} Added
 * @property {string} id
 * @property {string} source the example's file
 * @property {string} fingerprint
 * @property {string | null} publishedVersion
 */

/**
 * @typedef {object} State
 * @property {import('../host/api').Login} login
 * @property {string} webhookSecret
 * @property {string[]} examples the files added so far, which do not come back once deleted
 * @property {Added[]} [added]
 * @property {number} [simulatorPort]
 * @property {import('../host/workflow').Credentials} [credentials]
 * @property {Record<string, string>} [digests] tell whether a credential's key or address has changed
 * @property {number[]} [channelPorts]
 * @property {import('../../simulator/types').State} [simulated]
 * @property {Record<string, unknown>} [fired] by a subscription's ID, the alert for which it has fired
 * @property {import('../../simulator/channels/page').Settings} [page]
 * @property {Pick<import('../../simulator/channels/bot').Bot, 'webhook'>} [bot]
 */

// Not in the cache, which people delete freely: the user's edits are here.
const DATA = path.resolve(
	process.env.N8N_CHAOS_DATA ||
		path.join(
			process.env.XDG_DATA_HOME || path.join(os.homedir(), '.local', 'share'),
			'n8n-nodes-chaos',
		),
);

const apiKey = process.env.CHAOS_API_KEY?.trim();

// Apart, so that workflows published against the simulator never run against a real account.
const userFolder = path.join(DATA, apiKey ? 'live' : 'simulator');
const FILE = path.join(userFolder, 'demo.json');

/** @returns {State | undefined} */
const readState = () =>
	fs.existsSync(FILE) ? JSON.parse(fs.readFileSync(FILE, 'utf8')) : undefined;

/** @returns {State} */
const newState = () => ({
	login: { email: 'owner@example.com', password: `Demo-1${randomBytes(6).toString('hex')}` },
	webhookSecret: randomBytes(32).toString('hex'),
	examples: [],
	added: [],
	fired: {},
});

/** @param {State} state */
function saveState(state) {
	fs.mkdirSync(userFolder, { recursive: true, mode: 0o700 });
	fs.writeFileSync(`${FILE}.new`, JSON.stringify(state, null, '\t'));
	fs.renameSync(`${FILE}.new`, FILE);
}

module.exports = { apiKey, userFolder, readState, newState, saveState };
