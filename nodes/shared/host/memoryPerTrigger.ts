import { RecentMap } from '../recentMap';
import { triggerIdOf } from './triggerId';

const MAX_TRIGGERS = 1000;

/**
 * Gives each trigger its own memory, which outlasts republishing. It ends with the process, or once
 * a thousand other triggers have been used since: no hook tells every process that a trigger is gone.
 */
export function memoryPerTrigger<Memory>(
	create: () => Memory,
): (context: Parameters<typeof triggerIdOf>[0]) => Memory {
	const memories = new RecentMap<Memory>(MAX_TRIGGERS);
	return (context) => {
		const trigger = triggerIdOf(context);
		const memory = memories.get(trigger) ?? create();
		memories.set(trigger, memory);
		return memory;
	};
}
