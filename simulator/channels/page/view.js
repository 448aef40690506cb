// The HTML of the Messages page. Its script keeps each element with `data-live` up to date.
const fs = require('node:fs');
const path = require('node:path');
const { bodyOf, escaped } = require('./markup');

/**
 * @import { Try } from '../index'
 * @import { Demo, MessagesPage, Switch } from './index'
 */

const FRAME = fs.readFileSync(path.join(__dirname, 'frame.html'), 'utf8');

const MOST_SHOWN = 50;

const SEVERITIES = ['Critical', 'Error', 'Warning', 'Info', 'Unknown'];

/** @type {Record<Switch, Record<'off' | 'on', [state: string, button: string]>>} */
const SWITCHES = {
	isChatDown: {
		off: ['The chat is up', 'Take the chat down'],
		on: ['The chat is down', 'Bring the chat back'],
	},
	isBotBlocked: {
		off: ['The bot may write', 'Block the bot'],
		on: ['The bot is blocked', 'Unblock the bot'],
	},
	isKeyRevoked: {
		off: ['The Chaos key is valid', 'Revoke the key'],
		on: ['The Chaos key is revoked', 'Restore the key'],
	},
};

const TIME = new Intl.DateTimeFormat('en-GB', {
	day: 'numeric',
	month: 'short',
	hour: '2-digit',
	minute: '2-digit',
	second: '2-digit',
});

/** @type {(action: string, label: string) => string} */
const button = (action, label) => `<button formaction="/do/${action}">${label}</button>`;

/** @type {(name: string, label: string, choices: string[]) => string} */
const choice = (name, label, choices) =>
	`<label>${label}<select name="${name}">${choices
		.map((each) => `<option value="${each.toLowerCase()}">${each}</option>`)
		.join('')}</select></label>`;

/** @type {(name: string, label: string, value: string, more?: string) => string} */
const field = (name, label, value, more = '') =>
	`<label class="${name}">${label}<input name="${name}" value="${escaped(value)}" ${more}></label>`;

/** @type {(id: string, text?: string) => string} */
const note = (id, text = '') =>
	`<p id="${id}" class="note" role="status" data-live>${escaped(text)}</p>`;

/** @type {(title: string, ...parts: string[]) => string} */
const card = (title, ...parts) => `<form method="post"><h2>${title}</h2>${parts.join('\n')}</form>`;

/** @type {(...parts: string[]) => string} */
const row = (...parts) => `<div class="row">${parts.join('')}</div>`;

/** @type {(page: MessagesPage, demo: Demo) => string[]} */
const cardsOfDemo = ({ outcomes, settings, aaveUrl }, demo) => [
	card(
		'Send an alert',
		row(choice('sender', 'From', demo.senders), choice('severity', 'Severity', SEVERITIES)),
		row(
			field('team', 'Team', 'defi', 'placeholder="None"'),
			field('secret', 'Secret, if you made your own', '', 'type="password" autocomplete="off"'),
		),
		row(button('alert', 'Make up an alert'), button('resolve', 'Resolve the last one')),
		note('alert', outcomes.alert),
		note('subscriptions', demo.noteOnSubscriptions()),
	),
	card(
		'Write to the bot',
		row(
			field('text', 'Message', 'What do I hold?', 'required'),
			field('chat', 'From chat', '1', 'required inputmode="numeric"'),
		),
		row(button('ask', 'Ask the bot a question')),
		note('ask', outcomes.ask),
	),
	card(
		'A made-up loan',
		`<p class="hint">The Endpoint that stands in for Aave: <code>${aaveUrl}</code></p>`,
		row(
			field('healthFactor', 'Health factor', settings.healthFactor, 'required'),
			button('loan', 'Change the loan'),
		),
		note('loan', outcomes.loan),
	),
];

/** @param {MessagesPage} page */
function cardOfSwitches({ settings, demo, tries }) {
	const names = /** @type {Switch[]} */ (Object.keys(SWITCHES));
	const rows = names
		.filter((name) => name !== 'isKeyRevoked' || demo?.hasSimulatedKey)
		.map((name) => {
			const [now, next] = settings[name] ? ['on', 'off'] : ['off', 'on'];
			const [state, label] = SWITCHES[name][settings[name] ? 'on' : 'off'];
			const press = button(`${name}/${next}`, label);
			return `<div id="${name}" data-live><p class="switch ${now}">${state}${press}</p></div>`;
		});
	const refused = tries.filter(({ refusal }) => refusal);
	const last = refused.at(-1);
	const count =
		last && `Tries refused so far: ${refused.length}, the last at ${TIME.format(last.at)}.`;
	const hint = `<p class="hint">No switch stops email.${demo?.hasSimulatedKey ? ' A revoked key is told within a minute.' : ''}</p>`;
	return card('Break something', ...rows, hint, note('refused', count));
}

/** @param {Try} accepted */
function entryOf({ at, message }) {
	const { channel, to, isSilent } = message;
	const recipient = channel === 'Telegram' ? `chat ${to}` : (to ?? "the webhook's channel");
	return `<header><b>${channel}</b> to ${escaped(recipient)}${isSilent ? ', without a sound' : ''}
<time datetime="${new Date(at).toISOString()}">${TIME.format(at)}</time></header>
<article>${bodyOf(message)}</article>`;
}

/**
 * @param {MessagesPage} page
 * @param {string} nonce lets the page's own script run
 */
function htmlOf(page, nonce) {
	const entries = [...page.tries.entries()]
		.filter(([, { refusal }]) => !refusal)
		.slice(-MOST_SHOWN)
		.toReversed()
		.map(([index, each]) => {
			const { at, message } = each;
			return `<li id="try-${index}-${at}" class="${message.channel}">${entryOf(each)}</li>`;
		});
	const [first = '', ...others] = page.demo ? cardsOfDemo(page, page.demo) : [];
	/** @type {Record<string, string>} */
	const parts = {
		nonce,
		zone: TIME.resolvedOptions().timeZone,
		controls: [first, cardOfSwitches(page), ...others].join('\n'),
		messages: entries.join('\n'),
	};
	return FRAME.replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name]);
}

module.exports = { htmlOf };
