import {
	NodeConnectionTypes,
	type IExecuteFunctions,
	type INodeExecutionData,
	type INodeType,
	type INodeTypeDescription,
} from 'n8n-workflow';

import { testChaosApi } from '../shared/host/credentialTest';
import { runItems } from '../shared/host/itemLoop';
import { searchPortfolios } from '../shared/host/portfolioLocator';
import { THEN_A_MESSAGE } from '../shared/host/relatedNodes';
import { toNodeError } from '../shared/host/reportFailure';
import { walletSource } from '../shared/host/walletForm';
import { asWholeNumber } from '../shared/input/values';
import { chat } from './chat';
import { stockSource } from './equity/form';
import { concurrency, options, properties } from './fields';
import { givenSessionId } from './request';
import { VERSIONS } from './versions';

function readConcurrency(context: IExecuteFunctions): number {
	// Only this option is evaluated: another one may fail for the first item alone.
	const value = context.getNodeParameter(`${options.name}.${concurrency.name}`, 0, 1);
	try {
		return asWholeNumber(1, 100)(value, concurrency.displayName);
	} catch (error) {
		throw toNodeError(context.getNode(), error, [], 0);
	}
}

export class ChaosChat implements INodeType {
	description: INodeTypeDescription = {
		displayName: 'Chaos Chat',
		name: 'chaosChat',
		icon: { light: 'file:../../icons/chat.svg', dark: 'file:../../icons/chat.dark.svg' },
		group: ['transform'],
		version: VERSIONS,
		subtitle: '={{ $parameter["model"] + " model" }}',
		description: 'Ask Chaos AI about DeFi markets, risks, wallets and stocks',
		builderHint: {
			searchHint:
				'Asks about DeFi markets, wallets or stocks. Set output to answer for text, or to rows for a spreadsheet.',
			relatedNodes: [THEN_A_MESSAGE],
		},
		defaults: { name: 'Chaos Chat' },
		usableAsTool: true,
		inputs: [NodeConnectionTypes.Main],
		outputs: [NodeConnectionTypes.Main],
		credentials: [{ name: 'chaosApi', required: true, testedBy: 'testChaosApi' }],
		properties,
	};

	methods = { credentialTest: { testChaosApi }, listSearch: { searchPortfolios } };

	async execute(this: IExecuteFunctions): Promise<INodeExecutionData[][]> {
		return await runItems(this, (item) => chat(this, item), {
			source: [walletSource, stockSource],
			concurrency: readConcurrency(this),
			laneOf: givenSessionId,
		});
	}
}
