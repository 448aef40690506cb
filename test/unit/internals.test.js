// The page, the table in the code and the tests name the same internals.
const fs = require('node:fs');
const path = require('node:path');
const { INTERNALS } = require('../../nodes/shared/host/internals/names');

const root = path.join(__dirname, '..', '..');
const read = (...parts) => fs.readFileSync(path.join(root, ...parts), 'utf8');

const rows = [
	...read('docs/internals.md').matchAll(/^\| ([\w ]+?)( †)? \| .+ \| `(\S+)` \|$/gm),
].map(([, name, dagger, file]) => ({ name, isOnlyTested: dagger !== undefined, file }));

const source = fs
	.readdirSync(path.join(root, 'nodes'), { recursive: true })
	.filter((file) => file.endsWith('.ts'))
	.map((file) => read('nodes', file))
	.join('\n');

/** A part of the title of the test that fails in an n8n without it. */
const GUARDS = {
	'v2 engine': 'the Webhook Trigger warns at publishing',
	'trigger step': 'the stored history keeps the newest',
	'item fields': 'the stored history keeps the newest',
	'action trigger': 'an alert is sent once',
	'execution result': 'an alert is sent once',
	'execution end': 'a message that a Filter stops',
	'error context': 'a failed try is marked for the error workflow',
	'error wording': 'each refusal is read for what it is',
	'retry start': 'Retry on a failed try sends nothing',
	'execution start': 'Retry of an execution that failed before the Outbox',
	'workflow nodes': 'a resolution follows its problem',
	'node parameters': 'an address that the mail server puts off',
	'borrowed credential': 'each way of going quiet',
	'raw body': 'passes with any content type',
	'late reply': 'nobody hears 200 when the execution cannot be stored',
	'credential saving': 'alerts go on after a long Wait',
	'poll occasion': 'an erased place is not taken for a start',
	'poll saving': 'a new place is saved on publishing',
	'poll errors': 'a failed first poll',
	'caller mode': 'a test of a workflow that calls',
	'tool call': 'is told of an error in plain words',
};

test('the page lists exactly the internals of the code, and says which have no check', () => {
	expect(rows.map(({ name, isOnlyTested }) => [name, isOnlyTested])).toEqual(
		Object.entries(INTERNALS).map(([name, { isOnlyTested = false }]) => [name, isOnlyTested]),
	);
});

describe.each(rows)('$name', ({ name, isOnlyTested, file }) => {
	test(`is guarded in ${file}`, () => {
		expect(read('test', `${file}.test.js`)).toContain(GUARDS[name]);
	});

	test(isOnlyTested ? 'has no check' : 'has a check, which a test makes fail', () => {
		const check = new RegExp(`(reportBroken|expectToHoldSoon)\\(context, '${name}'\\)`);
		const isProvoked = read('test/engine/internals.test.js').includes(`['${name}'`);
		expect([check.test(source), isProvoked]).toEqual([!isOnlyTested, !isOnlyTested]);
	});
});
