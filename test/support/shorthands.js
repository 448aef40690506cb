/** A refusal that asks for no pause, so that retries cost the test no time. */
const refusal = (status, more) => ({
	status,
	headers: { 'Retry-After': '0' },
	body: { error: { message: 'In its own words' } },
	...more,
});

const byId = (value) => ({ __rl: true, mode: 'id', value });

module.exports = { refusal, byId };
