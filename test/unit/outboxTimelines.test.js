// Random timelines of alerts, failures and crashes, judged by what a reader would see.
const { answerOf } = require('../support/messages');
const { fc, forAll } = require('../support/property');
const { HOUR, MINUTE, SECOND, Timeline, alert } = require('../support/timeline');

const pick = (...values) => fc.constantFrom(...values);

const CHATS = {
	up: () => undefined,
	down: () => ({ cause: 'down' }),
	busy: () => ({ cause: 'busy', waitMs: 30 * SECOND }),
	locked: () => ({ cause: 'access' }),
	broken: () => ({ cause: 'unclear' }),
	picky: ({ text }) => (text.includes('POISON') ? { cause: 'text', fingerprint: 'a' } : undefined),
};

const anAlert = fc.record({
	key: pick('A', 'A', 'B', 'C', null),
	status: pick('triggered', 'triggered', 'resolved', 'resolved', 'updated'),
	severity: pick('critical', 'warning', 'info'),
	age: pick(0, 0, 0, 5 * SECOND, 10 * MINUTE),
	summary: pick(null, null, null, 'POISON', 'long '.repeat(500)),
});

const anEvent = fc.oneof(
	{
		weight: 5,
		arbitrary: fc.record({ alerts: fc.array(anAlert, { minLength: 1, maxLength: 4 }) }),
	},
	{ weight: 4, arbitrary: fc.record({ pass: pick(SECOND, 20 * SECOND, 3 * MINUTE, 40 * MINUTE) }) },
	{ weight: 3, arbitrary: fc.record({ chat: pick(...Object.keys(CHATS)) }) },
	fc.record({ crash: pick('now', 'after a send') }),
	fc.constant({ answer: true }),
);

const someOptions = fc
	.record({
		channel: pick('plain', 'discord', 'telegram'),
		cooldownMinutes: pick(0, 10),
		giveUpHours: pick(0.5, 24),
		quiet: pick({}, {}, { quietFrom: '12:10', quietUntil: '12:50' }),
	})
	.map(({ quiet, ...options }) => ({ ...options, ...quiet }));

function play(options, events) {
	const line = new Timeline(options);
	const [alerts, answers] = [[], []];
	for (const event of events) {
		if (event.pass) line.pass(event.pass);
		if (event.chat) line.chat = CHATS[event.chat];
		if (event.crash === 'now') line.restart();
		if (event.crash === 'after a send') line.crashesAfterSend = true;
		if (event.answer) {
			answers.push(`Answer-${answers.length}-`);
			line.arrive(answerOf(answers.at(-1)));
		}
		const batch = (event.alerts ?? []).map(({ age, ...more }) => {
			const occurredAt = new Date(line.now - age).toISOString();
			alerts.push(alert(`Key-${more.key}-n${alerts.length}-`, { ...more, occurredAt }));
			return alerts.at(-1);
		});
		line.arrive(...batch);
	}
	line.chat = CHATS.picky;
	return { line: line.pass(2 * HOUR), alerts, answers };
}

// The tests judge the same timelines, so each is played once.
const played = new Map();
function playOnce(...chosen) {
	const key = JSON.stringify(chosen);
	if (!played.has(key)) played.set(key, play(...chosen));
	return played.get(key);
}

const forAllTimelines = (check) =>
	forAll(
		someOptions,
		fc.array(anEvent, { minLength: 5, maxLength: 40, size: 'max' }),
		(...chosen) => check(playOnce(...chosen)),
	);

const wasGivenUp = (line, name) =>
	line.givenUp.some(({ items, part }) => JSON.stringify([items, part?.written]).includes(name));

test('every alert and answer is told once or given up aloud, and only a crash repeats one', () => {
	let [told, givenUp] = [0, 0];
	forAllTimelines(({ line, alerts, answers }) => {
		const recorded = line.sent.filter(({ isUnrecorded }) => !isUnrecorded);
		for (const name of [...alerts.map(({ headline }) => headline), ...answers]) {
			const mentions = recorded.filter(({ text }) => text.includes(name)).length;
			const isLost = wasGivenUp(line, name);
			expect([name, mentions + Number(isLost)]).toEqual([name, 1]);
			[told, givenUp] = [told + mentions, givenUp + Number(isLost)];
		}
		expect(line.stored.entries.size).toBe(0);
	});
	expect(Math.min(told, givenUp)).toBeGreaterThan(100);
});

test('the last banner over each key says how it stands', () => {
	const BANNERS = /✅ Resolved|🔴 Critical|🟡 Warning|🔵 Info/g;
	let judged = 0;
	forAllTimelines(({ line, alerts }) => {
		const read = line.texts.join('\n');
		for (const key of ['A', 'B', 'C']) {
			const story = alerts.filter((each) => each.key === key);
			// The reader has been told that something was given up, and that is all that can be said.
			if (story.length === 0 || story.some(({ headline }) => wasGivenUp(line, headline))) continue;
			const newest = story.toSorted((a, b) => a.occurredAt.localeCompare(b.occurredAt)).at(-1);
			const banner = read
				.slice(0, read.lastIndexOf(`Key-${key}-`))
				.match(BANNERS)
				.at(-1);
			expect(banner.toLowerCase()).toContain(
				newest.status === 'resolved' ? 'resolved' : newest.severity,
			);
			judged++;
		}
	});
	expect(judged).toBeGreaterThan(500);
});

test('every message fits its channel', () => {
	forAllTimelines(({ line }) => {
		const limit = { plain: Infinity, discord: 2000, telegram: 3896 }[line.rules.channel];
		expect(line.tries.filter(({ text }) => text.length > limit)).toEqual([]);
	});
});
