import type { INodeProperties } from 'n8n-workflow';

import { optionsOf, shownWhen } from '../../shared/host/fields';
import type { Operation } from '../../shared/host/operations';
import { asBoolean, asId, asSeconds } from '../../shared/input/values';
import { portfolioId } from '../../shared/host/portfolioLocator';
import { waitForReport } from './waitForReport';

const refresh: INodeProperties = {
	displayName: 'Refresh First',
	name: 'refresh',
	type: 'boolean',
	default: false,
	description:
		"Whether to ask Chaos to rebuild the report first. It rebuilds only a stale one, unless 'Force Refresh' is on.",
};

const waitUntilReady: INodeProperties = {
	displayName: 'Wait Until Ready',
	name: 'waitUntilReady',
	type: 'boolean',
	default: true,
	description: 'Whether to wait while Chaos builds the report',
};

const force: INodeProperties = {
	displayName: 'Force Refresh',
	name: 'force',
	type: 'boolean',
	default: false,
	description: 'Whether to rebuild the report even if it is still fresh',
};

const timeLimit = {
	displayName: 'Time Limit (Seconds)',
	name: 'timeLimit',
	type: 'number',
	typeOptions: { minValue: 1 },
	default: 300,
	description: 'How long to wait for the report',
} satisfies INodeProperties;

const options = optionsOf(
	...shownWhen({ '/refresh': [true] }, force),
	...shownWhen({ '/waitUntilReady': [true] }, timeLimit),
);

export const getReport: Operation = {
	name: 'Get Report',
	value: 'getReport',
	action: 'Get a portfolio report',
	description: "Retrieve a portfolio's report, refreshed if you like",
	fields: [portfolioId, refresh, waitUntilReady, options],
	async run({ parameters, client }) {
		const id = parameters.read(portfolioId, asId);
		const added = parameters.within(options);
		const waits = parameters.read(waitUntilReady, asBoolean);
		const limitSeconds = added.maybe(timeLimit, asSeconds) ?? timeLimit.default;
		const body = { force: added.ifAdded(force, asBoolean) };
		const refreshReply = parameters.read(refresh, asBoolean)
			? await client.change('portfolios.refreshReport', { path: { id }, body })
			: undefined;
		return waits
			? await waitForReport(client, id, limitSeconds, refreshReply)
			: await client.record('portfolios.report', { path: { id } });
	},
};
