const { inParallel, post, signedAlert } = require('../../scripts/host/deliver');
const { SECRET } = require('./realN8n');

const idsUpTo = (count) => Array.from({ length: count }, (_, index) => `ta-${1e5 + index}`);

/** Each ID three times in a row, so that copies are in flight together. */
const thrice = (ids) => ids.flatMap((id) => [id, id, id]);

/** Sends an alert per ID, 20 at a time, to the URLs in turn. Gives the statuses that came back. */
async function sendAll(urls, ids, secret = SECRET) {
	const replies = await inParallel(ids, 20, (id, index) =>
		post(urls[index % urls.length], signedAlert(secret, { id })),
	);
	return [...new Set(replies.map(({ status }) => status))];
}

const deliveredIds = async (workflow) => (await workflow.delivered()).map(({ id }) => id).sort();

module.exports = { idsUpTo, thrice, sendAll, deliveredIds };
