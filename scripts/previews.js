// Writes the files from which the editor shows a node's fields before it has run. Each node's
// previews.json has an example item per operation, of fields that are ours or that Chaos documents.
// An entry such as "subscription/create@1.2" replaces an earlier one from that version on.
const fs = require('node:fs');
const path = require('node:path');
const { n8n } = require('../package.json');
const { ROOT } = require('./host/run');

/**
 * @param {unknown} example
 * @returns {object}
 */
function schemaOf(example) {
	if (Array.isArray(example))
		return { type: 'array', ...(example.length > 0 && { items: schemaOf(example[0]) }) };
	if (typeof example !== 'object' || example === null) return { type: typeof example };
	const properties = Object.entries(example).map(([name, value]) => [name, schemaOf(value)]);
	return { type: 'object', properties: Object.fromEntries(properties) };
}

async function writePreviews() {
	for (const file of n8n.nodes) {
		const source = path.join(ROOT, path.dirname(file).replace(/^dist\//, ''), 'previews.json');
		if (!fs.existsSync(source)) continue;
		const [NodeType] = Object.values(require(path.join(ROOT, file))).filter(
			(each) => typeof each === 'function',
		);
		for (const version of [new NodeType().description.version].flat()) {
			const folder = path.join(ROOT, path.dirname(file), '__schema__', `v${version.toFixed(1)}.0`);
			for (const [routes, example] of Object.entries(require(source))) {
				for (const [route, since = 1] of routes.split(' ').map((each) => each.split('@'))) {
					if (version < Number(since)) continue;
					fs.mkdirSync(path.dirname(path.join(folder, route)), { recursive: true });
					fs.writeFileSync(path.join(folder, `${route}.json`), JSON.stringify(schemaOf(example)));
				}
			}
		}
	}
}

module.exports = { writePreviews };
