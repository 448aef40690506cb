import { bold, paragraph, type Content } from './content';
import { discord } from './write/discord';
import { writeEmail } from './write/email';
import { writeParts } from './write/parts';
import { plainText } from './write/plain';
import { slack } from './write/slack';
import { telegram } from './write/telegram';

const TEXT_OF = { telegram, slack, discord, email: plainText, plain: plainText };

export type ChannelName = keyof typeof TEXT_OF;
export const CHANNEL_NAMES = Object.keys(TEXT_OF) as ChannelName[];

export type Part = { text: string; part: number; parts: number; subject?: string; html?: string };

export interface Layout {
	channel: ChannelName;
	title?: string;
	maxParts: number;
}

/** Gives no parts for content with nothing in it. */
export function writeMessage(content: Content, { channel, title, maxParts }: Layout): Part[] {
	const blocks =
		title && content.blocks.length > 0
			? [paragraph([bold(title)]), ...content.blocks]
			: content.blocks;
	const email = channel === 'email' && writeEmail({ subject: title ?? content.subject, blocks });
	return writeParts(TEXT_OF[channel], blocks, maxParts).map((text, index, { length }) => ({
		...email,
		text,
		part: index + 1,
		parts: length,
	}));
}
