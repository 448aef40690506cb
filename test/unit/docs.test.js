const fs = require('node:fs');
const { SENDERS } = require('../../nodes/shared/alerts/senders');
const { ASSUMED_CHAINS } = require('../../nodes/shared/input/chains');
const { ROUTES } = require('../../nodes/shared/api/routes');

const page = (name) => fs.readFileSync(require.resolve(`../../docs/${name}.md`), 'utf8');

test('the manual lists exactly the assumed routes', () => {
	const listed = [...page('assumptions').matchAll(/^\| `([\w.]+)`[ †]+\| `(.+)`/gm)];
	const assumed = Object.entries(ROUTES).filter(([, { basis }]) => basis === 'assumed');

	expect(listed.map(([, key, route]) => [key, route])).toEqual(
		assumed.map(([key, { method, path }]) => [key, `${method} ${path}`]),
	);
});

test.each(SENDERS)('the manual covers $label', ({ label }) => {
	expect(page('senders')).toMatch(new RegExp(`^(\\||##) ${label}\\b`, 'm'));
});

test('the manual lists exactly the assumed chains', () => {
	const [, listed] = /These are assumed:([^.]*)/.exec(page('assumptions'));

	expect(listed.match(/(?<=`)\w+(?=`)/g)).toEqual(ASSUMED_CHAINS.map(({ name }) => name));
});
