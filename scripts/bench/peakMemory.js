// Turns the stream on stdin into items, and prints their number and the growth of peak memory.
// A process of its own, because n8n's collector would blur the figure.
const { built } = require('../host/package');

/** @type {typeof import('../../nodes/shared/chat/ndjson')} */
const { NdjsonReader } = built('nodes/shared/chat/ndjson');
/** @type {typeof import('../../nodes/ChaosChat/outputs')} */
const { toEvents } = built('nodes/ChaosChat/outputs');
/** @type {typeof import('../../nodes/shared/chat/transcript')} */
const { Transcript } = built('nodes/shared/chat/transcript');

const before = process.memoryUsage.rss();
let peak = before;
const sample = () => (peak = Math.max(peak, process.memoryUsage.rss()));
const reader = new NdjsonReader();
const transcript = new Transcript();
process.stdin
	.on('data', (chunk) => {
		for (const event of reader.push(chunk)) transcript.add(event);
		sample();
	})
	.on('end', () => {
		const items = toEvents(transcript, { sessionId: 'session' }, []).length;
		console.log(JSON.stringify({ items, mebibytes: (sample() - before) / 2 ** 20 }));
	});
