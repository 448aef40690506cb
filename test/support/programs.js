const fs = require('node:fs');
const path = require('node:path');

const POSTGRES = '/usr/lib/postgresql';

/** The first of the programs on PATH, or where Debian keeps PostgreSQL's. */
function findProgram(names, debianPackage) {
	const versions = fs.existsSync(POSTGRES) ? fs.readdirSync(POSTGRES) : [];
	const folders = [
		...process.env.PATH.split(path.delimiter),
		...versions.map((version) => path.join(POSTGRES, version, 'bin')),
	];
	const found = names
		.flatMap((name) => folders.map((folder) => path.join(folder, name)))
		.find(fs.existsSync);
	if (found) return found;
	throw new Error(`${names[0]} is not on PATH. On Debian: apt-get install ${debianPackage}`);
}

module.exports = { findProgram };
