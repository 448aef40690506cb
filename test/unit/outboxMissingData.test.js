// What a test in the editor says of the nodes after an Outbox.
const { missingDataAfter } = require('../../nodes/ChaosOutbox/missingData');
const previews = require('../../nodes/ChaosOutbox/previews.json');
const { exampleFiles, readExample } = require('../../scripts/demo/examples');
const { chain, node } = require('../../scripts/host/workflow');

const link = (name) => [{ node: name, type: 'main', index: 0 }];
const send = (text, more) => node('telegram', { text }, { name: 'Send', ...more });

function workflowWith(...later) {
	const before = ['Alert', "Bob's Step"].map((name) => node('noOp', {}, { name }));
	const workflow = chain('', ...before, node('chaosOutbox', {}, { name: 'Outbox' }), ...later);
	workflow.nodes.push(node('set', {}, { name: 'Aside' }));
	workflow.connections.Alert.main[0].push(...link('Aside'));
	return workflow;
}

const warningsOf = (workflow, channel = 'telegram') =>
	missingDataAfter(workflow, 'Outbox', channel);

test.each([
	["$('Alert').item.json.title", 'Alert'],
	['$( "Alert" ).first().json.title', 'Alert'],
	['$(`Alert`).all().length', 'Alert'],
	['$node["Alert"].json["title"]', 'Alert'],
	['$node.Alert.json.title', 'Alert'],
	["$items('Alert', 0, 0)[0].json.title", 'Alert'],
	['$item(0).$node["Alert"].json.title', 'Alert'],
	["$('Bob\\'s Step').item.json.title", "Bob's Step"],
	["$('Aside').first().json.chat", 'Aside'],
])('%s has no data, with any channel', (expression, name) => {
	for (const channel of ['telegram', 'items']) {
		expect(warningsOf(workflowWith(send(`=Look: {{ ${expression} }}`)), channel)).toEqual([
			expect.stringContaining(`"Send" refers to "${name}", which`),
		]);
	}
});

test.each([
	'$json.title',
	'$json["title"]',
	'$json?.title.toUpperCase()',
	'$json.title === "x"',
	'$data.title',
	'$input.item.json.title',
	'$input.first().json.title.length',
	"$('Outbox').item.json.title",
	'$node["Outbox"].json.title',
])('%s is undefined, unless the items are unchanged', (expression) => {
	const workflow = workflowWith(send(`={{ $json.text }} {{ ${expression} }}`));

	expect(warningsOf(workflow)).toEqual([
		expect.stringMatching(/^"Send" uses 'title', which .* Use the Outbox's 'text'/),
	]);
	expect(warningsOf(workflow, 'items')).toEqual([]);
});

test.each([
	"$json.title and $('Alert') in fixed text",
	"=$json.title and $('Alert') beside {{ $json.text }}",
	'={{ $json.toJsonString() }} {{ JSON.stringify($json) }}',
	"={{ $('Alert').params.output }} {{ $node['Alert'].parameter.output }}",
	"={{ $('Alert').isExecuted ? $('Alert').item.json.title : '' }}",
	"={{ $('Outbox').params.channel }} {{ $('Outbox').item.json.text }}",
])('%s is fine', (text) => {
	expect(warningsOf(workflowWith(send(text)))).toEqual([]);
});

test.each([
	['telegram', previews.chat],
	['email', previews.email],
])('all that the editor offers for %s is fine', (channel, fields) => {
	const text = `=${Object.keys(fields).map((name) => `{{ $json.${name} }}`)}`;

	expect(warningsOf(workflowWith(send(text)), channel)).toEqual([]);
});

test('only an email has a subject', () => {
	const workflow = workflowWith(send('={{ $json.subject }} {{ $json.title }}'));

	expect(warningsOf(workflow)[0]).toContain("uses 'subject' and 'title', which");
	expect(warningsOf(workflow, 'email')[0]).toMatch(/uses 'title', .* 'subject' and 'html'/);
});

const setting = (name) => node('set', { assignments: { assignments: [{ name, value: 'x' }] } });

test.each([
	['an If', node('if'), 1],
	['a Wait', node('wait', { resume: 'timeInterval' }), 1],
	['a deactivated node', node('httpRequest', {}, { disabled: true }), 1],
	['an Edit Fields that sets another', setting('chat'), 1],
	['an Edit Fields that sets it', setting('title.long'), 0],
	['a request, whose reply may have it', node('httpRequest'), 0],
	['code', node('code', { jsCode: '$json.title = 1; return { title: $json.title };' }), 0],
])('a field is missed after %s', (_, between, count) => {
	expect(warningsOf(workflowWith(between, send('={{ $json.title }}')))).toHaveLength(count);
});

test('every later node is read, with its code, unless it is deactivated', () => {
	const workflow = workflowWith(
		send("={{ $('Alert').item.json.id }}", { disabled: true }),
		node('code', { jsCode: "// $('Aside')\nreturn $('Alert').all();" }),
		node('httpRequest', { body: { fields: [{ value: "={{ $('Aside').item.json.id }}" }] } }),
	);

	expect(warningsOf(workflow).map((text) => text.split(',')[0])).toEqual([
		'"code" refers to "Alert"',
		'"httpRequest" refers to "Aside"',
	]);
});

test('Not Delivered gives the items as they came, but no earlier node', () => {
	const workflow = workflowWith(send("={{ $json.title }} {{ $('Alert').item.json.id }}"));
	workflow.connections.Outbox.main.unshift([]);

	expect(warningsOf(workflow)).toEqual([
		expect.stringMatching(/^"Send" refers to (?!.*'(title|text)')/),
	]);
});

test('a node that also gets other items, or is in a loop, may use their fields', () => {
	const [joined, looping] = [0, 1].map(() => workflowWith(send('={{ $json.title }}')));
	joined.connections.Aside = { main: [link('Send')] };
	looping.connections.Send = { main: [link('Send')] };

	expect([warningsOf(joined), warningsOf(looping)]).toEqual([[], []]);
});

test('no Outbox of the examples warns', () => {
	const warnings = exampleFiles().flatMap((file) => {
		const workflow = readExample(file, {});
		return workflow.nodes
			.filter(({ type }) => type.endsWith('.chaosOutbox'))
			.map(({ name, parameters }) => missingDataAfter(workflow, name, parameters.channel));
	});

	expect(warnings.length).toBeGreaterThan(5);
	expect(warnings.flat()).toEqual([]);
});
