// Usage: node fill.js <store file or Redis port> <place> <alerts> <bytes of each> [format 1]
// Puts alerts into an Outbox's store. A process of its own, as the file needs n8n's Node.
const sampleAlert = require('../../examples/sample-alert.json');
const { built } = require('../host/package');

/** @type {typeof import('../../nodes/shared/store/fileStore')} */
const { FileStore } = built('nodes/shared/store/fileStore');
/** @type {typeof import('../../nodes/shared/store/redisStore')} */
const { RedisStore } = built('nodes/shared/store/redisStore');
/** @type {typeof import('../../nodes/ChaosOutbox/drain/outboxStore')} */
const { KEYS, OutboxStore, newId } = built('nodes/ChaosOutbox/drain/outboxStore');
/** @type {typeof import('../../nodes/ChaosOutbox/rules/input')} */
const { itemsToStore } = built('nodes/ChaosOutbox/rules/input');

const [where, place, count, bytes, asFormat1] = process.argv.slice(2);
const store = Number(where)
	? new RedisStore(async () => ({ host: '127.0.0.1', port: Number(where) }))
	: new FileStore(where);
const outbox = new OutboxStore(store, place);

async function fill() {
	const address = { to: null, isToFixed: false, title: null };
	const padding = 'word '.repeat(
		Math.max(0, Number(bytes) - JSON.stringify(sampleAlert).length) / 5,
	);
	const atOnce = Math.ceil(1e6 / Math.max(Number(bytes), 1000));
	for (let start = 0; start < Number(count); start += atOnce) {
		const input = Array.from({ length: Math.min(atOnce, Number(count) - start) }, (_, index) => {
			const [id, title] = [`ta-${start + index}`, `Alert ${start + index}`];
			return {
				json: { ...sampleAlert, id, title, summary: sampleAlert.summary + padding },
				address,
			};
		});
		const now = Date.now();
		const arrival = { run: newId(now), execution: 1, receivedAt: now, timeZone: 'UTC' };
		const wholeItems = itemsToStore(input, arrival, false);
		const inOneValue = () =>
			wholeItems.map(({ item: { id, severity }, body }) => ({
				shelf: outbox.queue,
				key: `${KEYS.item}/${id}`,
				value: JSON.stringify({ id, ...address, ...arrival, severity, ...body }),
			}));
		await (asFormat1 ? store.write(inOneValue()) : outbox.handIn(wholeItems, new Map(), now));
	}
	process.exit();
}

void fill();
