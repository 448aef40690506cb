/**
 * @typedef {object} Bench
 * @property {import('../host/n8n').N8nProcess} n8n
 * @property {import('../host/api').N8nApi} api
 * @property {import('../host/workflow').Credentials} credentials
 * @property {Awaited<ReturnType<typeof import('../../simulator').startSimulator>>} chaos
 * @property {string} secret
 */

const ROUNDS = 5;

/** @param {number[]} values */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Measures the sides in turn, after one round to warm up. Each round starts with another side.
 * @param {Array<() => Promise<number>>} sides
 * @returns {Promise<number[]>} each side's median
 */
async function interleave(sides, rounds = ROUNDS) {
	/** @type {number[][]} */
	const figures = sides.map(() => []);
	for (let round = 0; round <= rounds; round++) {
		for (const offset of sides.keys()) {
			const index = (round + offset) % sides.length;
			const figure = await sides[index]();
			if (round > 0) figures[index].push(figure);
		}
	}
	return figures.map(median);
}

/** @param {string[]} cells */
const printRow = (...cells) => console.log(`| ${cells.join(' | ')} |`);

/** @param {number} figure */
const rounded = (figure) => String(Number(figure.toPrecision(3)));

/**
 * @typedef {{ atLeast?: number, atMost?: number }} Target
 * @param {number} figure
 * @param {Target} target
 * @param {string} unit
 */
function verdict(figure, { atLeast = 0, atMost = Infinity }, unit) {
	if (atLeast === 0 && atMost === Infinity) return 'none';
	const isMet = figure >= atLeast && figure <= atMost;
	return `${atLeast ? `≥ ${atLeast}` : `≤ ${atMost}`}${unit}: ${isMet ? 'met' : '**missed**'}`;
}

/**
 * Prints the first figure over the second.
 * @param {string} work
 * @param {number[]} figures
 * @param {string} unit
 * @param {Target} [target]
 */
function printRatio(work, [first, second], unit, target = {}) {
	const ratio = first / second;
	const figures = `${rounded(first)} / ${rounded(second)} ${unit}`;
	printRow(work, figures, `${rounded(ratio)}×`, verdict(ratio, target, '×'));
}

module.exports = { interleave, printRatio, printRow, rounded, verdict };
