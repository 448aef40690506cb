import type { IExecuteFunctions } from 'n8n-workflow';

import { messageOf, redact } from '../../shared/failure';
import type { Keys } from '../../shared/host/storedHistory';
import { triggerIdOf } from '../../shared/host/triggerId';
import { withRedis } from '../../shared/store/redisConnections';

const KEEP_SECONDS = 7 * 24 * 60 * 60;

/** One script is one step for Redis, so two workers can never both be first. */
const CLAIM = `
local verdicts, first = {}, 1
for alert = 3, #ARGV do
	local last, owner, verdict = first + ARGV[alert] - 1, ARGV[1] .. '/' .. alert, 'first'
	for index = first, last do
		local holder = redis.call('GET', KEYS[index])
		if holder == owner then verdict = 'again' elseif holder then verdict = 'duplicate' break end
	end
	if verdict == 'first' then
		for index = first, last do redis.call('SET', KEYS[index], owner, 'EX', ARGV[2]) end
	end
	verdicts[alert - 2], first = verdict, last + 1
end
return verdicts`;

/** "again" is for an execution that the queue hands to a second worker, as n8n 1 can. */
export type Verdict = 'first' | 'again' | 'duplicate';

export async function claimInRedis(context: IExecuteFunctions, alerts: Keys[]): Promise<Verdict[]> {
	const credential = await context.getCredentials('redis');
	// Users' Redis holds keys of this form.
	const prefix = `n8n-nodes-chaos:${context.getInstanceId().slice(0, 16)}:${triggerIdOf(context)}:`;
	const keys = alerts.flatMap((alert) => alert.keys).map((key) => prefix + key);
	const values = [
		context.getExecutionId(),
		KEEP_SECONDS,
		...alerts.map((alert) => alert.keys.length),
	];
	return await withRedis(credential, async (redis) => {
		const verdicts = (await redis.eval(CLAIM, keys.length, ...keys, ...values)) as Verdict[];
		const ended = alerts.flatMap(({ keysToForget = [] }, index) =>
			verdicts[index] === 'first' ? keysToForget : [],
		);
		if (ended.length > 0) await redis.del(ended.map((key) => prefix + key));
		return verdicts;
	}).catch((error: unknown) =>
		Promise.reject(new Error(redact(messageOf(error), [String(credential.password ?? '')]))),
	);
}
