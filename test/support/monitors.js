// Made-up monitors whose true states the test knows, and a reader who knows only the messages.

const word = (isDown, down = 'firing', up = 'resolved') => (isDown ? down : up);

/**
 * Each gives a body for a monitor's name, its state and a number that is new for each event.
 * `isNamed` is whether the sender or the user says which monitor a body is about.
 */
const LAYOUTS = {
	sharedTitle: {
		body: (host, isDown) => ({
			title: 'Disk almost full',
			host,
			status: word(isDown),
			severity: 'critical',
		}),
	},
	newIdEachTime: {
		body: (name, isDown, event) => ({
			id: `event-${event}`,
			monitor: { id: name, name },
			status: word(isDown, 'down', 'up'),
			...(isDown && { severity: event % 3 === 0 ? 'warning' : 'critical' }),
		}),
	},
	titleTellsState: {
		body: (name, isDown, event, time) => ({
			title: `${name} is ${word(isDown, 'down', 'back')}`,
			status: word(isDown),
			severity: word(isDown, 'error', 'info'),
			timestamp: time,
		}),
	},
	dedupKey: {
		isNamed: true,
		body: (host, isDown) => ({
			dedup_key: host,
			title: 'Disk almost full',
			host,
			status: word(isDown),
			severity: 'warning',
		}),
	},
	keyFields: {
		isNamed: true,
		keyFields: ['monitor.id'],
		body: (...args) => LAYOUTS.newIdEachTime.body(...args),
	},
	pingara: {
		isNamed: true,
		sender: 'pingara',
		body: (name, isDown, event, timestamp) => ({
			event: word(isDown, 'incident.created', 'incident.resolved'),
			timestamp,
			monitor: { id: name, name },
			incident: { id: `incident-${event}` },
		}),
	},
};

const countIn = (line) => Number(/(\d+) times/.exec(line)?.[1] ?? 1);

/** What the messages say of one monitor. */
function readAbout(name, texts) {
	const paragraphs = texts
		.flatMap((text) => text.split('\n\n'))
		.filter((each) => each.includes(name));
	let outages = 0;
	for (const paragraph of paragraphs) {
		const [banner, ...lines] = paragraph.split('\n');
		const older = lines.find((line) => line.includes('An older report'));
		const isOfOutage = older ? !older.includes('ended') : !banner.includes('Resolved');
		if (isOfOutage) outages += countIn(lines.find((line) => line.startsWith('Reported')));
		for (const line of lines) {
			if (line.startsWith('Before that') && !line.includes('(ended')) outages += countIn(line);
		}
	}
	const last = paragraphs.at(-1);
	return {
		outages,
		isDown: last !== undefined && !last.startsWith('✅'),
		isInDoubt: last?.includes('may be out of date') === true,
	};
}

module.exports = { LAYOUTS, readAbout };
