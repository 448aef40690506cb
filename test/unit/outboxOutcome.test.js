const { refusalOf } = require('../../nodes/ChaosOutbox/outcome');

const ran = (from, json = { ok: true }) => [
	{ source: [{ previousNode: from }], data: { main: [[{ json }]] } },
];
const runOf = (status, runData, more) => ({ status, data: { resultData: { runData, ...more } } });
const BAD_GATEWAY = { httpCode: '502', node: { type: 'n8n-nodes-base.telegram' } };

test.each([
	['the sender ran', runOf('success', { Send: ran('Outbox') }), undefined],
	['the sender failed', runOf('error', {}, { error: BAD_GATEWAY }), 'down'],
	[
		'it handed its error on',
		runOf('success', { Send: ran('Outbox', { error: 'Bad Gateway' }) }),
		'down',
	],
	[
		'a later node failed',
		runOf(
			'error',
			{ Send: ran('Outbox'), Later: ran('Send') },
			{ error: { message: 'Broken' }, lastNodeExecuted: 'Later' },
		),
		undefined,
	],
	['n8n crashed', runOf('crashed', {}), 'noResult'],
	['n8n never told', undefined, 'noResult'],
])('when %s', (_, run, cause) => {
	expect(refusalOf(run, ['Send'])?.cause).toBe(cause);
});
