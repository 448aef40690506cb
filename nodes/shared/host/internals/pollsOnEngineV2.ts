// n8n does not restart a polling trigger when only the workflow's settings change, so its context
// may name the wrong engine. Whether the trigger's own step runs then shows the right one.
import { NodeOperationError, type INodeExecutionData, type IPollFunctions } from 'n8n-workflow';

import { Failure } from '../../failure';
import { isReleaseFrom } from '../releases';
import { reportBroken } from './broken';
import { isEngineV2Enabled, optsIntoEngineV2 } from './engineV2';
import { withoutFields } from './itemFields';
import { warningOf } from './names';
import { emitError, type Occasion } from './polling';

/** With no limit on executions at once, n8n begins one long before this. */
const LONGEST_START_MS = 15_000;

const hasConcurrencyLimit = () => Number(process.env.N8N_CONCURRENCY_PRODUCTION_LIMIT) > 0;

/** Which engine runs one trigger's executions. That engine has no queue mode, so one process knows. */
export class EngineOfPolls {
	/** If so, items without their fields are no sign that n8n dropped those. */
	hasLeftFieldsOff = false;

	private isV2 = false;

	private awaitsStepSince?: number;

	/** Throws if n8n would drop what the poll finds, so that the trigger keeps its place. */
	beforePoll(context: IPollFunctions, occasion: Occasion, now: number): void {
		const optsIn = optsIntoEngineV2(context);
		if (occasion !== 'timer') [this.isV2, this.awaitsStepSince] = [optsIn, undefined];
		const isStepOverdue = now - (this.awaitsStepSince ?? now) > LONGEST_START_MS;
		if (isStepOverdue && isEngineV2Enabled() && !hasConcurrencyLimit()) this.isV2 = true;
		// Later releases may need no module for it.
		if (optsIn && !isEngineV2Enabled() && isReleaseFrom('2.40') && !isReleaseFrom('2.41')) {
			throw new Failure("This workflow asks for n8n's v2 engine, which is not turned on", {
				advice:
					"Remove 'engineType' from the workflow's settings. If it is published, restart n8n.",
			});
		}
		// That engine shows no hints, so a failed execution tells it.
		if (this.isV2 && reportBroken(context, 'v2 engine'))
			emitError(context, new NodeOperationError(context.getNode(), warningOf('v2 engine')));
	}

	handOver(items: INodeExecutionData[], now: number): INodeExecutionData[] {
		this.awaitsStepSince ??= now;
		this.hasLeftFieldsOff ||= this.isV2;
		return this.isV2 ? withoutFields(items) : items;
	}

	/** For the trigger's own step in an execution that a poll started. */
	noteStep(): void {
		[this.isV2, this.awaitsStepSince] = [false, undefined];
	}
}
