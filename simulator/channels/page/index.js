// The Messages page: what the stand-ins got, and the means to make something happen.
const { randomUUID } = require('node:crypto');
const { text: textOf } = require('node:stream/consumers');
const { HEALTHY } = require('../../aave');
const { htmlOf } = require('./view');

/**
 * @import { IncomingMessage, ServerResponse } from 'node:http'
 * @import { Message, Refusal, Try } from '../index'
 */

/**
 * @typedef {'isChatDown' | 'isBotBlocked' | 'isKeyRevoked'} Switch
 * @typedef {Record<Switch, boolean> & { healthFactor: string }} Settings
 * @typedef {{ sender: string, severity: string, team: string, secret: string }} AlertForm
 */

/**
 * Whoever runs n8n beside the page. What a button does gives a sentence on how it went.
 * @typedef {object} Demo
 * @property {string[]} senders
 * @property {boolean} hasSimulatedKey
 * @property {(form: AlertForm) => Promise<string>} makeUpAlert
 * @property {() => Promise<string>} resolveAlert
 * @property {(chat: number, text: string) => Promise<string>} writeToBot
 * @property {() => string} noteOnSubscriptions
 */

const ACTIONS = '/do/';

/** @type {Refusal} */
const DOWN = { status: 503, words: 'Service Unavailable' };

/** @type {Refusal} */
const BLOCKED = { status: 403, words: 'Forbidden: bot was blocked by the user' };

class MessagesPage {
	/** @type {Settings} */
	settings = { isChatDown: false, isBotBlocked: false, isKeyRevoked: false, healthFactor: HEALTHY };

	onChange = () => {};

	/** @type {Demo | undefined} */
	demo;

	/** @type {Record<string, string>} how the last press on each card went */
	outcomes = {};

	#standIns;

	/** @param {{ tries: Try[], aaveUrl: string }} standIns */
	constructor(standIns) {
		this.#standIns = standIns;
	}

	get tries() {
		return this.#standIns.tries;
	}

	get aaveUrl() {
		return this.#standIns.aaveUrl;
	}

	/**
	 * No switch stops email, which is the second channel when a chat fails.
	 * @param {Message} message
	 */
	refusalOf({ channel }) {
		if (this.settings.isChatDown && channel !== 'Email') return DOWN;
		return this.settings.isBotBlocked && channel === 'Telegram' ? BLOCKED : undefined;
	}

	/** @param {IncomingMessage} request */
	serves({ method, url = '' }) {
		return method === 'GET' || url.startsWith(ACTIONS);
	}

	/**
	 * @param {IncomingMessage} request
	 * @param {ServerResponse} response
	 */
	async serve(request, response) {
		const { method, url = '', headers } = request;
		if (method === 'GET') return this.#show(response);
		// Any site that is open in the same browser could post here.
		if (headers.origin && headers.origin !== `http://${headers.host}`)
			return void response.writeHead(403).end();
		await this.#press(url.slice(ACTIONS.length), new URLSearchParams(await textOf(request)));
		response.writeHead(303, { Location: '/' }).end();
	}

	/** @param {ServerResponse} response */
	#show(response) {
		const nonce = randomUUID();
		const html = htmlOf(this, nonce);
		response.writeHead(200, {
			'Content-Type': 'text/html; charset=utf-8',
			'Content-Security-Policy': `default-src 'none'; script-src 'nonce-${nonce}'; style-src 'unsafe-inline'; img-src data:; connect-src 'self'`,
		});
		response.end(html);
	}

	/**
	 * @param {string} action
	 * @param {URLSearchParams} form
	 */
	async #press(action, form) {
		const [name, position] = action.split('/');
		if (name === 'isChatDown' || name === 'isBotBlocked' || name === 'isKeyRevoked') {
			this.settings[name] = position === 'on';
			return this.onChange();
		}
		this.outcomes[name === 'resolve' ? 'alert' : name] = await this.#outcomeOf(name, form).catch(
			(error) => `That did not work: ${error instanceof Error ? error.message : error}`,
		);
	}

	/**
	 * @param {string} action
	 * @param {URLSearchParams} form
	 */
	async #outcomeOf(action, form) {
		const read = (/** @type {string} */ name) => (form.get(name) ?? '').trim();
		const { demo } = this;
		if (action === 'loan') return this.#changeLoan(read('healthFactor'));
		if (!demo) return 'The demo is still starting.';
		if (action === 'resolve') return await demo.resolveAlert();
		if (action === 'alert') {
			const [sender, severity, team, secret] = ['sender', 'severity', 'team', 'secret'].map(read);
			return await demo.makeUpAlert({ sender, severity, team, secret });
		}
		if (!/^-?\d{1,15}$/.test(read('chat'))) return "A chat's ID is a whole number, such as 1.";
		return await demo.writeToBot(Number(read('chat')), read('text'));
	}

	/** @param {string} figure */
	#changeLoan(figure) {
		if (!/^-?\d+(\.\d+)?$/.test(figure)) return 'Write the health factor like 1.25.';
		this.settings.healthFactor = figure;
		this.onChange();
		return `The next check finds a health factor of ${figure}.`;
	}
}

module.exports = { DOWN, MessagesPage };
