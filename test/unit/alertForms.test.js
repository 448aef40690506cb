// The form of Create, beside the list.
const { readAlert } = require('../../nodes/AlertsSubscription/subscription/alert');
const { readAlertList } = require('../../nodes/AlertsSubscription/subscription/list/alertList');
const { readingOfForm } = require('../../nodes/AlertsSubscription/subscription/values/reading');
const { Checks } = require('../../nodes/shared/input/checks');
const { Parameters } = require('../../nodes/shared/input/parameters');
const { fc, forAll, resultOrRefusal } = require('../support/property');

function outcomeOf(read) {
	const warnings = [];
	const checks = new Checks(true, (warning) => warnings.push(warning));
	return { ...resultOrRefusal(() => read(checks)), warnings };
}

const inForm = (form, version = 1.3) =>
	outcomeOf((checks) => {
		const values = { asset: 'ETH', targetPrice: '1', ...form };
		const parameters = new Parameters((field) => values[field.name] ?? field.default);
		return readAlert(parameters, readingOfForm({ checks, run: { version } }));
	});

const inList = (list) =>
	outcomeOf(
		(checks) => readAlertList(list, 'List', { columns: {}, checks, refusesDoubts: true })[0].alert,
	);

const percent = (direction, changePercent) => ({
	alertType: 'pricePercent',
	direction,
	changePercent,
});

test.each([
	[{ targetPrice: '150k' }, { target_price: 150_000 }],
	[{ targetPrice: '$1.5M' }, { target_price: 1_500_000 }],
	[{ targetPrice: '３，０００' }, { target_price: 3000 }],
	[{ targetPrice: '3000 USDC' }, { target_price: 3000 }],
	[{ targetPrice: '1.005' }, { target_price: 1.005 }],
	[{ alertType: 'whaleWatch', minBalance: '1M' }, { min_balance: 1_000_000 }],
	[percent('down', '-10%'), { direction: 'down', change_percent: 10 }],
])('every version reads %j', (form, alert) => {
	for (const version of [1, 1.2, 1.3]) {
		expect(inForm(form, version)).toMatchObject({ result: alert, warnings: [] });
	}
});

test.each([
	[{ targetPrice: '3.000' }, 'could have decimals or thousands', { target_price: 3 }],
	[{ targetPrice: '90.000' }, 'could have decimals or thousands', { target_price: 90 }],
	[{ asset: 'ETH, BTC' }, 'is not one symbol', { asset: 'ETH, BTC' }],
	[{ asset: 'BTC-EUR' }, 'not in dollars', { asset: 'BTC-EUR' }],
	[{ condition: 'down' }, 'another type of alert', { condition: 'down' }],
	[percent('down', '150'), '100% or more', { change_percent: 150 }],
	[percent('down', 0.1), 'a fraction or a percentage', { change_percent: 0.1 }],
])('1.3 refuses %j, which 1.2 still sends with a warning', (form, words, sent) => {
	expect(inForm(form).refusal).toContain(words);
	expect(inForm(form, 1.2)).toMatchObject({
		result: sent,
		warnings: [expect.stringContaining(words)],
	});
});

test.each(['$ETH', 'ETH/USD', 'Ethereum (ETH)'])('%j is ETH, and 1.2 asks', (asset) => {
	expect(inForm({ asset })).toMatchObject({ result: { asset: 'ETH' }, warnings: [] });
	expect(inForm({ asset }, 1.2)).toMatchObject({
		result: { asset },
		warnings: ["'Asset' was sent as typed. Did you mean ETH?"],
	});
});

test.each([
	[{ asset: 'Bitcoin' }, 'looks like a name'],
	[{ alertType: 'tokenTransfer', symbol: 'Tether', minAmount: 5 }, 'looks like a name'],
	[{ targetPrice: '1,005' }, 'read as thousands. If it marks decimals, write a point.'],
	[{ condition: 'crosses' }, 'Chaos may not know "crosses"'],
])('%j gets a warning', (form, words) => {
	expect(inForm(form).warnings).toEqual([expect.stringContaining(words)]);
});

test('a sign against the direction is refused', () => {
	expect(inForm(percent('up', '-10%')).refusal).toContain('says both up and down');
	expect(inForm(percent('up', '-10%'), 1.2).refusal).toContain('says both up and down');
});

describe('the form and the list give the same alert and as many warnings, or both refuse', () => {
	const joined = (...parts) => fc.tuple(...parts).map((texts) => texts.join(''));
	const oftenNone = (...texts) => fc.constantFrom(...texts.flatMap((text) => [text, '', '', '']));
	const group = fc.constantFrom('000', '000', '250', '005', '5', '50');
	const number = (...units) =>
		joined(
			oftenNone('$', '-', '+', '€'),
			fc.constantFrom('0', '1', '3', '90', '150', '3000', '３'),
			fc.oneof(fc.constant(''), joined(fc.constantFrom('.', ',', ' ', "'"), group)),
			oftenNone('.5', ',5', ',000', 'k', 'M'),
			...units,
		);
	const price = number(oftenNone(' USD', ' BTC', '.'));
	const asset = joined(
		oftenNone('$'),
		fc.constantFrom('ETH', 'eth', 'Bitcoin', 'cardano', '1INCH', 'stETH', 'Ether (ETH)'),
		oftenNone('/USD', '-EUR', 'USDT', '/BTC'),
	);

	/** Also proves that the cases reach both ends. */
	function agree(generators, formOf, listOf) {
		const ends = new Set();
		forAll(...generators, (...values) => {
			const [form, list] = [inForm(formOf(...values)), inList(listOf(...values))];
			expect(form.result).toEqual(list.result);
			if (form.result) expect(form.warnings).toHaveLength(list.warnings.length);
			ends.add(form.result ? 'read' : 'refused');
		});
		expect([...ends].sort()).toEqual(['read', 'refused']);
	}

	test('for a price on a line', () => {
		agree(
			[asset, fc.constantFrom('above', 'Under', 'drops to', 'up'), price],
			(asset, condition, targetPrice) => ({ asset, condition, targetPrice }),
			(...words) => words.join(' '),
		);
	});

	test('for a percentage in a row', () => {
		agree(
			[asset, fc.constantFrom('up', 'Down', 'falls', 'below'), number(fc.constantFrom('%', ''))],
			(asset, direction, change) => ({ asset, ...percent(direction, change) }),
			(Asset, Direction, Change) => [{ Asset, Direction, 'Change (%)': Change }],
		);
	});

	test('for a transfer in a row', () => {
		agree(
			[asset, fc.oneof(price, fc.double()), fc.constantFrom('Base', '42161', 'eth')],
			(symbol, minAmount, chain) => ({ alertType: 'tokenTransfer', symbol, minAmount, chain }),
			(Token, amount, Chain) => [{ Token, 'Minimum Amount': amount, Chain }],
		);
	});
});
