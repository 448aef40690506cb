const fc = require('fast-check');
const { Failure } = require('../../nodes/shared/failure');

const SETTINGS = { seed: Number(process.env.SEED ?? 1), numRuns: 500 };

/** Checks a property on the same cases in every run. SEED picks others. */
function forAll(...generatorsAndCheck) {
	const check = generatorsAndCheck.pop();
	const property = fc.property(...generatorsAndCheck, (...values) => void check(...values));
	fc.assert(property, SETTINGS);
}

/** For a check that has to wait. */
function forAllAsync(generator, check) {
	const property = fc.asyncProperty(generator, async (value) => void (await check(value)));
	return fc.assert(property, SETTINGS);
}

/** The result, or the refusal. Any other error is a crash, and fails the test. */
function resultOrRefusal(read) {
	try {
		return { result: read() };
	} catch (error) {
		if (!(error instanceof Failure)) throw error;
		return { refusal: error.message };
	}
}

/** Text made of the given pieces, which gets further into a parser than random text does. */
const textOf = (...pieces) =>
	fc.string({
		unit: fc.oneof(
			{ weight: 9, arbitrary: fc.constantFrom(...pieces) },
			fc.string({ unit: 'binary', maxLength: 2 }),
		),
	});

module.exports = { fc, forAll, forAllAsync, resultOrRefusal, textOf };
