/** Tells n8n's workflow builder what usually comes next. */
export const THEN_A_MESSAGE = {
	nodeType: 'n8n-nodes-chaos.chaosMessage',
	relationHint: 'Turns the output into a message for Telegram, Slack, Discord or email',
};

export const THEN_AN_OUTBOX = {
	nodeType: 'n8n-nodes-chaos.chaosOutbox',
	relationHint: 'Writes the alerts as messages, and keeps them until the next node has sent them',
};

export const THEN_A_WATCH = {
	nodeType: 'n8n-nodes-chaos.chaosWatch',
	relationHint: 'Passes on only what changed since the last run, or what crossed a limit',
};

/** n8n's own node for each channel that has one. */
export const SENDER_TYPES = {
	telegram: 'n8n-nodes-base.telegram',
	slack: 'n8n-nodes-base.slack',
	discord: 'n8n-nodes-base.discord',
	email: 'n8n-nodes-base.emailSend',
};

export const THEN_A_SENDER = Object.values(SENDER_TYPES).map((nodeType) => ({
	nodeType,
	relationHint: 'Sends the message',
}));
