const fs = require('node:fs');
const path = require('node:path');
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

const ROOT = path.resolve(__dirname, '../..');
const PAGES = fs
	.readdirSync(path.join(ROOT, 'docs'), { recursive: true })
	.filter((name) => name.endsWith('.md'))
	.map((name) => `docs/${name}`);

/** As GitHub makes them. */
const anchorsOf = (file) =>
	(fs.readFileSync(file, 'utf8').match(/(?<=^#+ ).+/gm) ?? []).map((heading) =>
		heading
			.toLowerCase()
			.replace(/[^\w -]/g, '')
			.replaceAll(' ', '-'),
	);

test.each(['README.md', ...PAGES])('the links and pictures of %s lead somewhere', (name) => {
	const file = path.join(ROOT, name);
	const links = fs.readFileSync(file, 'utf8').match(/(?<=\]\(|src=")(?!https?:)[^)"]+/g) ?? [];
	const isBroken = (link) => {
		const [target, anchor] = link.split('#');
		const found = target ? path.resolve(path.dirname(file), target) : file;
		return !fs.existsSync(found) || (anchor !== undefined && !anchorsOf(found).includes(anchor));
	};

	expect(links.filter(isBroken)).toEqual([]);
});
