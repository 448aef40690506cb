// All that the nodes rely on and n8n does not document. docs/internals.md names the test of each.

export interface Internal {
	/** What the user loses when it no longer holds. */
	loss: string;
	/** What to do until the package is updated. */
	advice: string;
	/** No run can show that it has changed. */
	isOnlyTested?: true;
}

export const INTERNALS = {
	'v2 engine': {
		loss: "That engine skips a trigger's own step. Alerts still arrive, but duplicates and old alerts may too, none is marked read, a resolution may miss its problem's branch, and an Outbox does not repeat a failed send.",
		advice: "Remove 'engineType' from the workflow's settings.",
	},
	'trigger step': {
		loss: "n8n skipped the trigger's own step, so duplicates and old alerts may pass, and none is marked read.",
		advice: 'Expect some messages twice.',
	},
	'item fields': {
		loss: "n8n drops the notes that go with an item. Duplicates may pass, none is marked read, and an Outbox cannot use 'Not Delivered'.",
		advice: 'Expect some messages twice.',
	},
	'action trigger': {
		loss: 'n8n does not start the Outbox, so what waits is not sent, and a failed send is not repeated.',
		advice: "Turn on the sending node's Retry On Fail.",
	},
	'execution result': {
		loss: 'The Outbox does not hear how a try ended, so it sends each message again and again.',
		advice: 'Use Chaos Message in its place.',
	},
	'execution end': {
		loss: 'A message counts as sent whenever its execution does not fail, and nothing is given up.',
		advice: 'After the Outbox, use no Filter or If, and leave On Error at Stop Workflow.',
	},
	'error context': {
		loss: 'An error workflow reports every failed try, although the Outbox tries again.',
		advice: 'Take those reports for repeats.',
	},
	'error wording': {
		loss: 'The Outbox cannot say why a try failed, and may not wait as long as a service asks.',
		advice: 'Open the failed execution.',
		isOnlyTested: true,
	},
	'retry start': {
		loss: "Retry on an Outbox's failed try sends its message twice.",
		advice: 'Do not press Retry there: the Outbox tries again by itself.',
	},
	'execution start': {
		loss: 'Alerts that Retry brings are marked as late, and alerts that come together may change places.',
		advice: 'Go by the time in each alert.',
	},
	'workflow nodes': {
		loss: "The Outbox notices silence only of sources that have checked once, and nothing leaves by 'Not Delivered'.",
		advice: "Set 'Heartbeat URL'.",
	},
	'node parameters': {
		loss: 'When one address did not get an email, all addresses get it again.',
		advice: "Put the addresses in the Outbox's option 'To'.",
	},
	'borrowed credential': {
		loss: 'The daily check-in cannot say whether Chaos still sends its alerts to this n8n.',
		advice: 'Add an Inbox Trigger.',
	},
	'raw body': {
		loss: 'The trigger cannot check some signatures, and answers those requests with 503.',
		advice: 'Have the sender send JSON, or use the Inbox Trigger.',
	},
	'late reply': {
		loss: 'n8n tells the sender of success before it has stored the alert, so a crash can lose alerts.',
		advice: "Turn off 'Group Bursts', or use the Inbox Trigger.",
	},
	'credential saving': {
		loss: "The secret of the automatic registration has no second copy. If n8n erases the workflow's static data, alerts are refused.",
		advice: 'If that happens, unpublish the workflow and publish it again.',
	},
	'poll occasion': {
		loss: 'The Inbox Trigger cannot tell publishing from a routine check. It may skip alerts, or report a lost place.',
		advice: 'Compare what you get with the Chaos inbox.',
	},
	'poll saving': {
		loss: 'After a restart, the Inbox Trigger may have lost its place.',
		advice: 'Look in the Chaos inbox after each restart.',
	},
	'poll errors': {
		loss: "Some of the Inbox Trigger's errors reach only n8n's log.",
		advice: 'Let an Outbox warn of silence.',
	},
	'caller mode': {
		loss: 'A test of the calling workflow uses up real news of a Watch, and its Retry may reopen a problem.',
		advice: 'Test this workflow by itself.',
	},
	'tool call': {
		loss: 'An agent may not be told why its tool failed.',
		advice: 'Use the newest version of the AI Agent node.',
	},
} satisfies Record<string, Internal>;

export type InternalName = keyof typeof INTERNALS;

export function warningOf(name: InternalName): string {
	const { loss, advice } = INTERNALS[name];
	const cure = name === 'v2 engine' ? '' : ' Update n8n-nodes-chaos, or go back to n8n 2.40.';
	return `n8n differs from what the Chaos nodes rely on (${name}). ${loss} ${advice}${cure}`;
}
