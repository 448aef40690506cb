/**
 * A test that mostly waits. It begins before the first test of its file or group, runs beside
 * them, and is judged where it stands. So it needs a simulator of its own, and goes before any restart.
 */
function testInBackground(name, body) {
	let outcome;
	beforeAll(() => {
		outcome = body();
		outcome.catch(() => {});
	});
	test(name, () => outcome);
}

module.exports = { testInBackground };
