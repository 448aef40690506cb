const { setImmediate: nextTurn } = require('node:timers/promises');

/** Time stands still until `pass` moves it, from one sleeper's end to the next. */
class MadeUpClock {
	#sleepers = new Set();

	constructor(start) {
		this.time = Date.parse(start);
	}

	now = () => this.time;

	sleep = (ms, signal) =>
		new Promise((resolve) => {
			if (signal?.aborted) return resolve();
			const wake = () => (this.#sleepers.delete(sleeper), resolve());
			const sleeper = { until: this.time + ms, wake };
			this.#sleepers.add(sleeper);
			signal?.addEventListener('abort', wake, { once: true });
		});

	/** A view of this clock whose sleepers never wake after `stop`, as in a process that was killed. */
	forOneProcess() {
		let isStopped = false;
		const sleep = (...args) => this.sleep(...args).then(() => isStopped && new Promise(() => {}));
		return { now: this.now, sleep, stop: () => (isStopped = true) };
	}

	async pass(ms) {
		const end = this.time + ms;
		for (;;) {
			await nextTurn();
			const [first] = [...this.#sleepers].sort((a, b) => a.until - b.until);
			if (!first || first.until > end) break;
			this.time = Math.max(this.time, first.until);
			first.wake();
		}
		this.time = end;
	}
}

module.exports = { MadeUpClock };
