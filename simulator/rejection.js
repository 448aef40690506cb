class Rejection extends Error {
	/**
	 * @param {number} status
	 * @param {string} message
	 */
	constructor(status, message) {
		super(message);
		this.status = status;
	}
}

/**
 * @param {unknown} condition
 * @param {string} message
 * @returns {asserts condition}
 */
function demand(condition, message) {
	if (!condition) throw new Rejection(400, message);
}

/**
 * @param {object | undefined} holder
 * @param {Record<string, string>} types such as { name: 'string' }
 */
function demandFields(holder, types) {
	for (const [name, type] of Object.entries(types)) {
		const value = /** @type {import('./types').Fields | undefined} */ (holder)?.[name];
		demand(typeof value === type && value !== '', `${name} must be a ${type}`);
	}
}

/**
 * @template {{ id: string }} T
 * @param {T[]} list
 * @param {string} id
 */
function findById(list, id) {
	const found = list.find((record) => record.id === id);
	if (!found) throw new Rejection(404, `No record with the ID ${id}`);
	return found;
}

module.exports = { Rejection, demand, demandFields, findById };
