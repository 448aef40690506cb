import {
	NodeConnectionTypes,
	type IExecuteFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
} from 'n8n-workflow';

import { testChaosApi } from '../shared/host/credentialTest';
import { ACTION_VERSIONS } from '../shared/host/itemLoop';
import { propertiesOf, runOperation } from '../shared/host/operations';
import { THEN_A_MESSAGE, THEN_A_WATCH } from '../shared/host/relatedNodes';
import { portfolio } from './portfolio';
import { searchPortfolios } from '../shared/host/portfolioLocator';
import { researchReport } from './researchReport';
import { searchReports } from './researchReport/locator';
import { wallet } from './wallet';

const RESOURCES = [portfolio, researchReport, wallet];

export class ChaosPortfolio implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'Chaos Portfolio',
		name: 'chaosPortfolio',
		icon: { light: 'file:../../icons/portfolio.svg', dark: 'file:../../icons/portfolio.dark.svg' },
		group: ['transform'],
		version: ACTION_VERSIONS,
		subtitle: '={{ $parameter["operation"] + ": " + $parameter["resource"] }}',
		description: 'Get the holdings of wallets, and work with portfolios and reports in Chaos AI',
		builderHint: {
			searchHint:
				'Lists the holdings of wallets in fixed columns, creates a portfolio from a list, and reads portfolio and research reports.',
			relatedNodes: [THEN_A_MESSAGE, THEN_A_WATCH],
		},
		defaults: { name: 'Chaos Portfolio' },
		usableAsTool: true,
		inputs: [NodeConnectionTypes.Main],
		outputs: [NodeConnectionTypes.Main],
		credentials: [{ name: 'chaosApi', required: true, testedBy: 'testChaosApi' }],
		properties: propertiesOf(RESOURCES),
	};

	methods = { credentialTest: { testChaosApi }, listSearch: { searchPortfolios, searchReports } };

	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		return await runOperation(this, RESOURCES);
	}
}
