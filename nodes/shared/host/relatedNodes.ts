/** Tells n8n's workflow builder what usually comes next. */
export const THEN_A_MESSAGE = {
	nodeType: 'n8n-nodes-chaos.chaosMessage',
	relationHint: 'Turns the output into a message for Telegram, Slack, Discord or email',
};
