// One n8n for many test files. Jest's own process runs it, and each file's process attaches to it.
const { randomUUID } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { N8nApi } = require('../../scripts/host/api');
const { N8nProcess } = require('../../scripts/host/n8n');
const { copyInstalledTo } = require('./communityInstall');

const LOGIN = { email: 'owner@example.com', password: 'Only-for-tests-1' };

/** So that a time in the wrong zone shows, and a secret in any line of the log. */
const env = { GENERIC_TIMEZONE: 'Europe/Zurich', N8N_LOG_LEVEL: 'debug' };

const sharedPath = (name) => path.join(process.env.CHAOS_TEST_FOLDER, `shared-${name}`);

async function startSharedN8n() {
	const userFolder = sharedPath('n8n');
	copyInstalledTo(userFolder);
	const n8n = await new N8nProcess({ userFolder, env }).start();
	fs.writeFileSync(sharedPath('log'), n8n.log);
	for (const output of [n8n.server.child.stdout, n8n.server.child.stderr]) {
		output.on('data', (text) => fs.appendFileSync(sharedPath('log'), text));
	}
	// Signed in once for all, as n8n allows only a few logins a minute.
	const { cookie } = await new N8nApi(n8n.url).signIn(LOGIN);
	fs.writeFileSync(sharedPath('session'), JSON.stringify({ url: n8n.url, cookie }));
	return n8n;
}

/** Its process can be read, but not stopped or restarted. */
function attachToSharedN8n() {
	const { url, cookie } = JSON.parse(fs.readFileSync(sharedPath('session'), 'utf8'));
	const userFolder = sharedPath('n8n');
	const files = new N8nProcess({ userFolder, env });
	return {
		url,
		userFolder,
		api: Object.assign(new N8nApi(url), { cookie }),
		process: {
			sql: (statement) => files.sql(statement),
			get log() {
				return fs.readFileSync(sharedPath('log'), 'utf8');
			},
		},
	};
}

/** A new user, who sees no workflow or credential of another file. */
async function signUpMember(owner) {
	const [{ user }] = await owner.call('POST /invitations', [
		{ email: `${randomUUID()}@example.com`, role: 'global:member' },
	]);
	const token = new URL(user.inviteAcceptUrl).searchParams.get('token');
	const member = new N8nApi(owner.url);
	const name = { firstName: 'Local', lastName: 'Member' };
	await member.call('POST /invitations/accept', { token, password: LOGIN.password, ...name });
	return member;
}

module.exports = { LOGIN, attachToSharedN8n, signUpMember, startSharedN8n };
