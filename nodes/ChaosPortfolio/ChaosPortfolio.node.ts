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
import { THEN_A_MESSAGE } from '../shared/host/relatedNodes';
import { portfolio } from './portfolio';
import { holdingSource } from './portfolio/create';
import { searchPortfolios } from './portfolio/locator';
import { researchReport } from './researchReport';
import { searchReports } from './researchReport/locator';

const RESOURCES = [portfolio, researchReport];

export class ChaosPortfolio implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'Chaos Portfolio',
		name: 'chaosPortfolio',
		icon: { light: 'file:../../icons/chaos.svg', dark: 'file:../../icons/chaos.dark.svg' },
		group: ['transform'],
		version: ACTION_VERSIONS,
		subtitle: '={{ $parameter["operation"] + ": " + $parameter["resource"] }}',
		description: 'Work with portfolios and research reports in Chaos AI',
		builderHint: {
			searchHint:
				'Creates a portfolio from a list of holdings, and reads portfolio and research reports.',
			relatedNodes: [THEN_A_MESSAGE],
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
		return await runOperation(this, RESOURCES, holdingSource);
	}
}
