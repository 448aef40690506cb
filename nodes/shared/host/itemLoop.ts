import type {
	IDataObject,
	IExecuteFunctions,
	INodeExecutionData,
	INodeProperties,
} from 'n8n-workflow';

import type { ChaosClient } from '../api/client';
import { stopped } from '../api/exchange';
import type { AskedWallet } from '../chat/holding';
import { Checks } from '../input/checks';
import type { Parameters } from '../input/parameters';
import type { JsonRecord } from '../json';
import { recordWallets } from './askedWallets';
import { clientOf } from './clientOf';
import { isCalledByAgent } from './internals/callers';
import { parametersOf } from './parametersOf';
import { addHint, runsAsTool } from './releases';
import { errorItem, inOneLine, toNodeError, toOneLineError } from './reportFailure';

/** What the items of one run of a node have in common. */
export interface Run {
	version: number;
	/** Fires after the last item, however the run went. */
	ended: AbortSignal;
	/** The item that reports an error, or undefined if an error is to stop this node. */
	reportOf(error: unknown, secrets: readonly string[]): JsonRecord | undefined;
	/** Ties a result to the one input item that it came from, when all were taken together. */
	pair(result: JsonRecord, inputIndex: number): void;
	/** For a Watch later in the execution. */
	recordWallets(wallets: AskedWallet[]): void;
}

export interface Item {
	index: number;
	parameters: Parameters;
	client: ChaosClient;
	/** Its warnings show above the node's output. */
	checks: Checks;
	/** The JSON of all input items. */
	allInput(): IDataObject[];
	run: Run;
}

/** Version 1.1 refuses addresses, chains and lists of which version 1 only warns. */
export const ACTION_VERSIONS = [1, 1.1];

/** A long list may have something to warn of in every row. */
const MAX_WARNINGS = 10;

export type ItemWork = (item: Item) => Promise<JsonRecord | JsonRecord[]>;

export interface Schedule {
	/** The node's `listSource` fields, which can make one request of all input items. */
	source?: INodeProperties | INodeProperties[];
	concurrency?: number;
	/** Items that give the same lane run one after another, in input order. */
	laneOf?(parameters: Parameters): string | undefined;
}

function takesAllInput(context: IExecuteFunctions, { source }: Schedule): boolean {
	if (!source || context.getInputData().length === 0) return false;
	return [source].flat().some(({ name }) => context.getNodeParameter(name, 0, '') === 'items');
}

function lanesOf(context: IExecuteFunctions, { concurrency = 1, laneOf }: Schedule): number[][] {
	const indexes = [...context.getInputData().keys()];
	if (concurrency === 1) return [indexes];
	const lanes = new Map<string | number, number[]>();
	for (const index of indexes) {
		let name: string | number = index;
		try {
			name = laneOf?.(parametersOf(context, index)) ?? index;
		} catch {
			// The item meets the same error when it runs, and reports it then.
		}
		const lane = lanes.get(name) ?? [];
		lane.push(index);
		lanes.set(name, lane);
	}
	return [...lanes.values()];
}

/** Runs the work for every input item, and gives the results in input order. */
export async function runItems(
	context: IExecuteFunctions,
	work: ItemWork,
	schedule: Schedule,
): Promise<INodeExecutionData[][]> {
	const results: INodeExecutionData[][] = [];
	const warnings = new Set<string>();
	const checks = new Checks(context.getNode().typeVersion >= 1.1, (message) =>
		warnings.add(message),
	);
	const allInput = () => context.getInputData().map(({ json }) => json);
	const isTogether = takesAllInput(context, schedule);
	const allItems = isTogether ? allInput().map((_, item) => ({ item })) : undefined;
	const firstError = new AbortController();
	const cancel = context.getExecutionCancelSignal();
	const signals = cancel ? [firstError.signal, cancel] : [firstError.signal];
	const end = new AbortController();
	const pairs = new Map<object, { item: number }>();
	const run: Run = {
		version: context.getNode().typeVersion,
		ended: end.signal,
		reportOf(error, secrets) {
			// An older agent, which calls its tools itself, tells the model nothing of a thrown error.
			if (isCalledByAgent(context)) return { error: inOneLine(error, secrets) };
			return context.continueOnFail() ? (errorItem(error, secrets) as JsonRecord) : undefined;
		},
		pair: (result, item) => pairs.set(result, { item }),
		recordWallets: (wallets) => recordWallets(context, wallets),
	};

	async function runItem(index: number): Promise<IDataObject[]> {
		let client: ChaosClient | undefined;
		try {
			// A signal per item, or Node warns of a listener leak when many run at once.
			client = await clientOf(context, AbortSignal.any(signals), index);
			const result = await work({
				index,
				parameters: parametersOf(context, index),
				client,
				checks,
				allInput,
				run,
			});
			return Array.isArray(result) ? result : [result];
		} catch (error) {
			const secrets = client?.secrets ?? [];
			const report = run.reportOf(error, secrets);
			if (report) return [report];
			const node = context.getNode();
			firstError.abort(
				runsAsTool(context)
					? toOneLineError(node, error, secrets)
					: toNodeError(node, error, secrets, index),
			);
			return [];
		}
	}

	const lanes = (isTogether ? [[0]] : lanesOf(context, schedule)).values();
	async function worker(): Promise<void> {
		for (const lane of lanes) {
			for (const index of lane) {
				if (signals.some((signal) => signal.aborted)) return;
				results[index] = (await runItem(index)).map((json) => ({
					json,
					pairedItem: pairs.get(json) ?? allItems ?? { item: index },
				}));
			}
		}
	}
	await Promise.all(Array.from({ length: schedule.concurrency ?? 1 }, worker)).finally(() =>
		end.abort(),
	);

	firstError.signal.throwIfAborted();
	if (cancel?.aborted) throw toOneLineError(context.getNode(), stopped(), []);
	const more =
		warnings.size > MAX_WARNINGS
			? [`There are ${warnings.size - MAX_WARNINGS} more warnings.`]
			: [];
	for (const message of [...[...warnings].slice(0, MAX_WARNINGS), ...more]) {
		addHint(context, message, 'warning');
	}
	return [results.length === 1 ? results[0] : results.flat()];
}
