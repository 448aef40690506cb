import type { IExecuteFunctions } from 'n8n-workflow';

import { messageOf, redact } from '../../shared/failure';
import type { Keys } from '../../shared/host/storedHistory';
import { triggerIdOf } from '../../shared/host/triggerId';
import { withRedis } from '../../shared/store/redisConnections';

const KEEP_SECONDS = 7 * 24 * 60 * 60;

/**
 * One script is one step for Redis, so two workers can never both be first. Each alert is an
 * argument with the counts of its three kinds of keys, and whether it replaces its former ones.
 */
const CLAIM = `
local verdicts, used = {}, 0
local function take(count)
	used = used + count
	return { unpack(KEYS, used - count + 1, used) }
end
local function remove(keys) return #keys > 0 and redis.call('DEL', unpack(keys)) > 0 end
for alert = 3, #ARGV do
	local counts, owner, verdict = cjson.decode(ARGV[alert]), ARGV[1] .. '/' .. alert, 'first'
	local keys, former, ended, replaces = take(counts[1]), take(counts[2]), take(counts[3]), counts[4]
	for _, key in ipairs(keys) do
		local holder = redis.call('GET', key)
		if holder == owner then verdict = 'again' elseif holder then verdict = 'duplicate' break end
	end
	local inherits = replaces and remove(former)
	if inherits then verdict = 'duplicate' end
	if remove(ended) then verdict = 'change' end
	if verdict == 'first' or verdict == 'change' or inherits then
		for _, key in ipairs(keys) do redis.call('SET', key, owner, 'EX', ARGV[2]) end
	end
	verdicts[alert - 2] = verdict
end
return verdicts`;

/**
 * "change" is for an alert that ends a known one. "again" is for an execution that the queue hands
 * to a second worker, as n8n 1 can.
 */
export type Verdict = 'first' | 'change' | 'again' | 'duplicate';

const kindsOf = ({ keys, formerKeys, keysToForget = [] }: Keys) => [keys, formerKeys, keysToForget];

export async function claimInRedis(context: IExecuteFunctions, alerts: Keys[]): Promise<Verdict[]> {
	const credential = await context.getCredentials('redis');
	// Users' Redis holds keys of this form.
	const prefix = `n8n-nodes-chaos:${context.getInstanceId().slice(0, 16)}:${triggerIdOf(context)}:`;
	const keys = alerts.flatMap((alert) => kindsOf(alert).flat()).map((key) => prefix + key);
	const counts = alerts.map((alert) =>
		JSON.stringify([
			...kindsOf(alert).map(({ length }) => length),
			alert.replacesFormerKeys === true,
		]),
	);
	const values = [CLAIM, keys.length, ...keys, context.getExecutionId(), KEEP_SECONDS, ...counts];
	return await withRedis(
		credential,
		async (redis) => (await redis.call('EVAL', values)) as Verdict[],
	).catch((error: unknown) =>
		Promise.reject(new Error(redact(messageOf(error), [String(credential.password ?? '')]))),
	);
}
