// How the readers of lists and the writer of messages grow, without n8n around them.
const assert = require('node:assert/strict');
const { built } = require('../host/package');
const { interleave, printRatio } = require('./measure');

/**
 * @param {number} length
 * @param {(index: number) => string} lineOf
 */
const linesOf = (length, lineOf) =>
	Array.from({ length }, (_, index) => lineOf(index + 1)).join('\n');

async function benchGrowth() {
	/** @type {typeof import('../../nodes/shared/input/checks')} */
	const { Checks } = built('nodes/shared/input/checks');
	/** @type {typeof import('../../nodes/shared/input/walletList')} */
	const { readWalletList } = built('nodes/shared/input/walletList');
	/** @type {typeof import('../../nodes/ChaosPortfolio/portfolio/holdings')} */
	const { readHoldings } = built('nodes/ChaosPortfolio/portfolio/holdings');
	/** @type {typeof import('../../nodes/shared/message/message')} */
	const { writeMessage } = built('nodes/shared/message/message');
	/** @type {typeof import('../../nodes/shared/message/read')} */
	const { contentOf, readInputs } = built('nodes/shared/message/read');
	/** @type {typeof import('../../nodes/shared/message/read/values')} */
	const { valuesIn } = built('nodes/shared/message/read/values');
	const checks = new Checks(true, assert.fail);

	/** @type {Record<string, [header: string, line: (index: number) => string, count: (text: string) => number]>} */
	const works = {
		wallets: [
			'Address,Name,Chain ID',
			(index) => `0x${index.toString(16).padStart(40, '0')},Ops,42161`,
			(text) => readWalletList(text, 'List', { defaultChain: 'base', checks }).length,
		],
		holdings: [
			'Coin;Amount;Buy Date',
			(index) => `T${index};0,5;13/07/2026`,
			(text) => readHoldings(text, 'List', { columns: {}, checks }).length,
		],
		'lines of Markdown for Telegram': [
			'# Answer',
			(index) => `* **Pool ${index}** has a health_factor of 1.5`,
			(text) => {
				const content = contentOf(readInputs([{ text, sessionId: 's' }]), valuesIn('UTC'));
				const parts = writeMessage(content, { channel: 'telegram', maxParts: Infinity });
				return parts.reduce((sum, part) => sum + part.text.split('•').length - 1, 0);
			},
		],
	};
	for (const [name, [header, lineOf, countIn]] of Object.entries(works)) {
		const sides = [50_000, 5000].map((length) => {
			const text = `${header}\n${linesOf(length, lineOf)}`;
			return async () => {
				const start = performance.now();
				assert.equal(countIn(text), length);
				return performance.now() - start;
			};
		});
		printRatio(`50,000 / 5,000 ${name}: time`, await interleave(sides, 9), 'ms', { atMost: 12 });
	}
}

module.exports = { benchGrowth };
