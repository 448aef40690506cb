// How an execution that the Outbox started reports back to it.
import type { IExecuteFunctions, IRun, ITriggerFunctions } from 'n8n-workflow';

import {
	receiveReport,
	sendReportAtEnd,
	type EndReport,
} from '../../shared/host/internals/executionEnd';
import type { Outcome } from '../drain/host';
import type { Layout } from '../silence/sources';
import type { Workflow } from './senders';

export interface Report extends EndReport {
	timeZone: string;
	layout?: Layout;
	outcome?: Outcome;
	savesFailedExecutions?: boolean;
}

/** Gives false if n8n does not allow it. */
export const reportAtEnd: (
	context: IExecuteFunctions,
	reportOf: (run: IRun, workflow: Workflow) => Report,
) => boolean = sendReportAtEnd;

export const reportIn = (context: ITriggerFunctions, run: IRun | undefined): Partial<Report> =>
	receiveReport(context, run) ?? {};
