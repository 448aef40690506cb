import { partsOfError } from '../../shared/api/badReplies';
import type { ChaosClient } from '../../shared/api/client';
import { pause } from '../../shared/api/exchange';
import { Failure } from '../../shared/failure';
import { firstText, type JsonRecord } from '../../shared/json';

const USUAL_DELAY_SECONDS = 2;
const LEAST_DELAY_SECONDS = 0.25;

/** Chaos spells it retryAfter on a refresh and retry_after on a report. */
function delayIn(reply: JsonRecord): number {
	const seconds = Number(firstText(reply.retry_after, reply.retryAfter) ?? NaN);
	return Number.isFinite(seconds) ? Math.max(seconds, LEAST_DELAY_SECONDS) : USUAL_DELAY_SECONDS;
}

/** Polls until the report is ready. After a refresh it pauses first, or it would get the old one. */
export async function waitForReport(
	client: ChaosClient,
	id: string,
	limitSeconds: number,
	refreshReply?: JsonRecord,
): Promise<JsonRecord> {
	const deadline = performance.now() + limitSeconds * 1000;
	for (let last = refreshReply; ;) {
		if (last) {
			const delay = delayIn(last);
			if (performance.now() + delay * 1000 > deadline) {
				throw new Failure(`The report is not ready within ${limitSeconds} s`, {
					said: firstText(last.status, last.message) ?? undefined,
					advice: `It asks for another ${delay} s. Raise 'Time Limit' in the options, or get the report later.`,
				});
			}
			await pause(delay, client.stop);
		}
		last = await client.record('portfolios.report', { path: { id } });
		const status = firstText(last.status)?.toLowerCase();
		if (status === undefined)
			throw client.unknownShape('portfolios.report', 'an object with status', last);
		if (/^(ready|completed?|done)$/.test(status)) return last;
		if (/^(fail|error)/.test(status)) {
			throw new Failure('Chaos could not build the report', { ...partsOfError(last) });
		}
	}
}
