/** Holds at least the entries that were set last, up to its size, and never twice as many. */
export class RecentMap<Value> {
	private recent = new Map<string, Value>();

	private older = new Map<string, Value>();

	constructor(private readonly size: number) {}

	get(key: string): Value | undefined {
		return this.recent.get(key) ?? this.older.get(key);
	}

	set(key: string, value: Value): void {
		if (this.recent.size >= this.size) [this.older, this.recent] = [this.recent, new Map()];
		this.recent.set(key, value);
	}
}
