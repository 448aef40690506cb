/** The internals of n8n that a log, or an execution's hints, warn of. A healthy n8n gives []. */
const brokenInternalsIn = (text) =>
	[...text.matchAll(/n8n differs from what the Chaos nodes rely on \((.+?)\)/g)].map(
		([, name]) => name,
	);

module.exports = { brokenInternalsIn };
