const { randomBytes } = require('node:crypto');
const { readState } = require('./demo/state');
const { post, signedAlert } = require('./host/deliver');
const { main } = require('./host/run');

/** @type {Record<number, string>} */
const ADVICE = {
	401: "Set CHAOS_WEBHOOK_SECRET to the 'Webhook Secret' of the trigger's credential.",
	404: "For a test URL, press 'Execute step' in the trigger first. A production URL needs publishing.",
};

main(async () => {
	const [url = ''] = process.argv.slice(2);
	const secret = process.env.CHAOS_WEBHOOK_SECRET || readState()?.webhookSecret;
	if (!/^https?:\/\//.test(url))
		throw new Error("Usage: npm run sample-alert -- <the trigger's URL>");
	if (!secret) throw new Error(ADVICE[401]);
	// A new ID each time, or a published trigger would take it for a copy.
	const id = `ta-${randomBytes(6).toString('hex')}`;
	const { status = 0 } = await post(url, signedAlert(secret, { id }));
	if (status !== 200) throw new Error(`n8n answered ${status}. ${ADVICE[status] ?? ''}`);
	console.log(`n8n accepted the sample alert ${id}.`);
});
