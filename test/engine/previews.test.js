const { byId } = require('../support/shorthands');
const { useEngine } = require('../support/engine');

const FOLDERS = {
	chaosChat: 'ChaosChat',
	chaosMessage: 'ChaosMessage',
	chaosOutbox: 'ChaosOutbox',
	chaosAlertsSubscription: 'AlertsSubscription',
	chaosPortfolio: 'ChaosPortfolio',
};

const FORM = {
	prompt: 'Hi',
	wallets: { wallet: [{ address: `0x${'1'.repeat(40)}` }] },
	asset: 'ETH',
	targetPrice: '1',
	subscriptionId: byId('s'),
	channels: { email: true },
	url: 'https://example.com/hook',
	alertId: 'ta-60a5a3feae3b',
	name: 'Ops',
	holdings: { holding: [{ symbol: 'ETH', quantity: '1' }] },
	portfolioId: byId('p'),
	reportId: byId('report-ethereum'),
};

describe.each(Object.keys(FOLDERS))('%s', (type) => {
	const engine = useEngine(type);
	const previews = Object.entries(require(`../../nodes/${FOLDERS[type]}/previews.json`));

	test.each(
		previews.flatMap(([routes, example]) => routes.split(' ').map((route) => [route, example])),
	)('gives every field that its preview of %s shows', async (route, example) => {
		const [resource, operation, version = 1] = route.split(/[/@]/);
		const choice = operation
			? { resource, operation }
			: { output: resource, channel: resource === 'email' ? resource : 'slack' };
		engine.chaos.state.portfolios.push({ id: 'p' });
		engine.chaos.state.subscriptions.push({
			id: 's',
			name: 'A',
			status: 'active',
			alertType: 'volume',
			channels: {},
		});

		const [item] = await engine.run(
			{ ...FORM, ...choice },
			{ items: [{ a: 1 }], typeVersion: Number(version) },
		);

		expect(Object.keys(item)).toEqual(expect.arrayContaining(Object.keys(example)));
	});
});
