const { Failure } = require('../../nodes/shared/failure');

/** A store that a test can break, empty and look into. */
class MemoryStore {
	shelves = new Map();

	isDown = false;

	writes = 0;

	get text() {
		return JSON.stringify([...this.shelves.values()].map((slots) => [...slots]));
	}

	#shelf(name) {
		if (this.isDown) throw new Failure('The store is down');
		if (!this.shelves.has(name)) this.shelves.set(name, new Map());
		return this.shelves.get(name);
	}

	async read(shelf) {
		return new Map(this.#shelf(shelf));
	}

	async get(shelf, key) {
		return this.#shelf(shelf).get(key);
	}

	async keys(shelf) {
		return [...this.#shelf(shelf).keys()];
	}

	async page(shelf, keys) {
		return keys.map((key) => this.#shelf(shelf).get(key));
	}

	async write(changes, expected) {
		if (expected && this.#shelf(expected.shelf).get(expected.key) !== expected.value) return false;
		for (const { shelf, key, value } of changes) {
			if (value === undefined) this.#shelf(shelf).delete(key);
			else this.#shelf(shelf).set(key, value);
		}
		this.writes++;
		return true;
	}
}

module.exports = { MemoryStore };
