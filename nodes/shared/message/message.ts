import { bold, paragraph, pinned, type Content } from './content';
import type { Channel } from './write/channel';
import { discord } from './write/discord';
import { writeSubject } from './write/email';
import { fitsOneEmail, fittedEmail } from './write/emailSize';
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
	/** Even past the size at which Gmail clips it. */
	keepsWholeEmail?: boolean;
	/** Of one part, in place of the channel's own. */
	maxLength?: number;
}

/** For a part's number, as in "(12/34)" and a line break. */
const ROOM_FOR_NUMBER = 10;

const writerOf = ({ channel, maxLength }: Layout): Channel =>
	maxLength ? { ...TEXT_OF[channel], maxLength: maxLength - ROOM_FOR_NUMBER } : TEXT_OF[channel];

/** Gives no parts for content with nothing in it. */
export function writeMessage(content: Content, layout: Layout): Part[] {
	const { channel, title, maxParts, keepsWholeEmail } = layout;
	const blocks =
		title && content.blocks.length > 0
			? [pinned(paragraph([bold(title)])), ...content.blocks]
			: content.blocks;
	const email = channel === 'email' ? fittedEmail(blocks, !keepsWholeEmail) : undefined;
	const texts = writeParts(writerOf(layout), email?.blocks ?? blocks, maxParts);
	return texts.map((text, index) => ({
		...(email && { subject: writeSubject(title ?? content.subject), html: email.html }),
		text,
		part: index + 1,
		parts: texts.length,
	}));
}

/** Whether all of the content fits in one message. */
export const fitsOneMessage = ({ blocks }: Content, layout: Layout): boolean =>
	layout.channel === 'email'
		? fitsOneEmail(blocks)
		: writeParts(writerOf(layout), blocks, Infinity).length <= 1;
