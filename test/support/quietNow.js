const HOUR = 3_600_000;

/** Quiet hours around the present. With AM and PM they are clear at any hour that a test runs. */
function quietNow(timeZone, now = Date.now()) {
	const clock = new Intl.DateTimeFormat('en-US', { timeZone, timeStyle: 'short' });
	return { quietFrom: clock.format(now - HOUR), quietUntil: clock.format(now + HOUR) };
}

module.exports = { quietNow };
