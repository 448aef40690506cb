class Rejection extends Error {
	constructor(status, message) {
		super(message);
		this.status = status;
	}
}

function demand(condition, message) {
	if (!condition) throw new Rejection(400, message);
}

/** Demands fields of the given types, such as { name: 'string' }. */
function demandFields(holder, types) {
	for (const [name, type] of Object.entries(types)) {
		demand(typeof holder?.[name] === type && holder[name] !== '', `${name} must be a ${type}`);
	}
}

function findById(list, id) {
	const found = list.find((record) => record.id === id);
	if (!found) throw new Rejection(404, `No record with the ID ${id}`);
	return found;
}

module.exports = { Rejection, demand, demandFields, findById };
