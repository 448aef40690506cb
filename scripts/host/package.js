const { createHash } = require('node:crypto');
const fs = require('node:fs');
const path = require('node:path');
const { ROOT, run, npm } = require('./run');

/** @param {string} file */
const readJson = (file) => JSON.parse(fs.readFileSync(path.join(ROOT, file), 'utf8'));

function hasDevDependencies() {
	// npm writes this file last, so an interrupted install has none.
	const record = 'node_modules/.package-lock.json';
	if (!fs.existsSync(path.join(ROOT, record))) return false;
	const installed = readJson(record).packages;
	const { dependencies, devDependencies } = readJson('package.json');
	return Object.entries({ ...dependencies, ...devDependencies }).every(
		([name, version]) => installed[`node_modules/${name}`]?.version === version,
	);
}

function ensureDevDependencies() {
	if (hasDevDependencies()) return;
	console.error('Installing the build and test tools (a minute or two)...');
	// Without scripts, because isolated-vm does not compile on Node 20 and is not used here.
	npm(['ci', '--ignore-scripts', '--include=dev', '--no-dry-run']);
}

const BUILD_FOLDERS = ['credentials', 'icons', 'nodes', 'scripts', 'dist'];
const BUILD_FILES = ['gulpfile.js', 'package.json', 'tsconfig.json'];
const LAST_BUILD = path.join(ROOT, 'node_modules', '.cache', 'last-build');

/** Of all that goes into a build and comes out of it, so that a change to either shows. */
function buildFingerprint() {
	const inFolders = BUILD_FOLDERS.map((folder) => path.join(ROOT, folder))
		.filter((folder) => fs.existsSync(folder))
		.flatMap((folder) =>
			fs.readdirSync(folder, { recursive: true }).map((file) => path.join(folder, String(file))),
		);
	const hash = createHash('sha256');
	for (const file of [...BUILD_FILES.map((name) => path.join(ROOT, name)), ...inFolders.sort()]) {
		if (fs.statSync(file).isFile()) hash.update(file).update(fs.readFileSync(file));
	}
	return hash.digest('hex');
}

function build() {
	ensureDevDependencies();
	if (fs.existsSync(LAST_BUILD) && fs.readFileSync(LAST_BUILD, 'utf8') === buildFingerprint())
		return;
	fs.rmSync(path.join(ROOT, 'dist'), { recursive: true, force: true });
	run(process.execPath, ['node_modules/typescript/bin/tsc']);
	run(process.execPath, ['node_modules/gulp/bin/gulp.js', '--silent', 'assets']);
	fs.mkdirSync(path.dirname(LAST_BUILD), { recursive: true });
	fs.writeFileSync(LAST_BUILD, buildFingerprint());
}

/** @param {string} file a module of the built package */
const built = (file) => require(path.join(ROOT, 'dist', file));

/**
 * Builds and packs the package.
 * @param {string} folder
 * @returns {string} the tarball's path
 */
function pack(folder) {
	const { name, version } = readJson('package.json');
	fs.mkdirSync(folder, { recursive: true });
	npm(['pack', '--ignore-scripts=false', '--pack-destination', folder], {
		stdio: ['ignore', 'ignore', 2],
	});
	return path.join(folder, `${name}-${version}.tgz`);
}

/**
 * Installs the package where n8n looks for community nodes, as the README tells users to.
 * @param {string} source a tarball or a git URL
 * @param {string} userFolder
 */
function installInto(source, userFolder) {
	const folder = path.join(userFolder, '.n8n', 'nodes');
	// npm would keep an earlier build of the same version.
	fs.rmSync(path.join(folder, 'node_modules', 'n8n-nodes-chaos'), { recursive: true, force: true });
	fs.mkdirSync(folder, { recursive: true });
	npm(
		[
			'install',
			'--prefix',
			'.',
			'--legacy-peer-deps',
			'--no-package-lock',
			'--prefer-offline',
			source,
		],
		{
			cwd: folder,
			stdio: ['ignore', 'ignore', 2],
		},
	);
}

module.exports = { ensureDevDependencies, build, built, pack, installInto };
