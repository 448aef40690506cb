const { execFileSync } = require('node:child_process');
const { applyOverrides } = require('../../nodes/shared/api/routeOverrides');
const { ROUTES } = require('../../nodes/shared/api/routes');

test("the recorder prints a stand-in SDK's calls beside ours, and the override to paste", () => {
	const sdk = require.resolve('../support/standInSdk.mjs');
	const output = execFileSync('npm', ['run', '--silent', 'record-routes', '--', sdk], {
		encoding: 'utf8',
	});
	const overrides = output.trim().split('\n').at(-1);

	expect(JSON.parse(overrides)).toEqual({ 'subscriptions.update': 'PATCH /v2/alerts/{id}' });
	expect(applyOverrides(overrides)['subscriptions.update'].method).toBe('PATCH');
	expect(output).toContain(
		'SDK:  POST /v1/chat/stream {"model":"ask"}\n  ours: POST /v1/chat/stream {"model":"ASK_MODEL"',
	);
	expect(output).toContain(
		'pause (not matched to a key)\n  SDK:  POST /v2/alerts/recorded-id/pause',
	);
	expect(output).toMatch(/Still unconfirmed: .*inbox\.unreadCount/);
	for (const { method, path, basis } of Object.values(ROUTES)) {
		if (basis === 'assumed')
			expect(output).toContain(`ours: ${method} ${path.replace('{id}', 'recorded-id')}`);
	}
});
