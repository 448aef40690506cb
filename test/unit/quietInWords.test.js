const sampleAlert = require('../../examples/sample-alert.json');
const { itemsToStore } = require('../../nodes/ChaosOutbox/rules/input');
const { quietHoursInWords } = require('../../nodes/ChaosOutbox/rules/quietInWords');
const { rulesOf } = require('../support/timeline');

const NIGHT = { quietFrom: '10pm', quietUntil: '7' };
const moment = { now: Date.parse('2026-06-10T12:05:00Z'), timeZone: 'America/New_York' };

function linesFor(options, ...items) {
	const address = { to: null, isToFixed: false, title: null };
	const arrival = { run: '1', execution: 1, receivedAt: moment.now, timeZone: moment.timeZone };
	const incoming = items.map((json) => ({ json, address }));
	const entries = itemsToStore(incoming, arrival, false).map(({ item }) => item);
	return quietHoursInWords(entries, rulesOf(options), moment)?.split('\n');
}

test("it names the time zone, and says that Chaos's sample price alert would wait", () => {
	expect(linesFor(NIGHT, sampleAlert)).toEqual([
		"Once published, quiet hours are 22:00 to 7:00 in America/New_York, where it is now 8:05. To change that, set Timezone in the workflow's Settings.",
		'Only Critical, Error and Unknown alerts are sent in those hours.',
		"Warning alerts, as in this test, wait until 7:00. To get them at once, add Warning to the option 'Urgent Severities'.",
	]);
});

test('a mild alert is named also beside an urgent one, and only once', () => {
	const items = ['critical', 'info', 'info'].map((severity) => ({ ...sampleAlert, severity }));

	expect(linesFor(NIGHT, ...items)[2]).toMatch(/^Info alerts, as/);
});

test.each([
	['an urgent alert', NIGHT, { ...sampleAlert, severity: 'critical' }],
	['a warning that was made urgent', { ...NIGHT, urgentSeverities: ['warning'] }, sampleAlert],
	['a row', NIGHT, { symbol: 'ETH' }],
])('%s is not called an alert that waits', (_, options, item) => {
	expect(linesFor(options, item)).toHaveLength(2);
});

test('without quiet hours it says nothing', () => {
	expect(linesFor({}, sampleAlert)).toBeUndefined();
});
