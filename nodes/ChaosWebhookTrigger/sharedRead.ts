import { setImmediate as nextTurn } from 'node:timers/promises';

/**
 * Lets callers share a costly read without ever getting a stale one: each waits for a read that
 * begins after it asked, and all that are waiting by then get the same.
 */
export class SharedRead<Value> {
	private readonly lines = new Map<string, { last: Promise<unknown>; next?: Promise<Value> }>();

	get(name: string, read: () => Promise<Value>): Promise<Value> {
		const line = this.lines.get(name) ?? { last: Promise.resolve() };
		this.lines.set(name, line);
		if (line.next) return line.next;
		const next = line.last.then(async () => {
			// Requests that have already reached the process can still join.
			await nextTurn();
			line.next = undefined;
			return await read();
		});
		const forget = () => {
			if (!line.next) this.lines.delete(name);
		};
		line.next = next;
		line.last = next.then(forget, forget);
		return next;
	}
}
