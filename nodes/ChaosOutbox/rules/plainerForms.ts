// What is sent in place of a text that the chat refuses.
import { joined } from '../../shared/alerts/wording';
import { linesOf, paragraph, type Block, type Content } from '../../shared/message/content';
import { writeMessage } from '../../shared/message/message';
import type { ShowValue } from '../../shared/message/read/values';
import { clipped } from '../../shared/text';
import type { Section } from './sections';
import { timeOf, type SectionContent } from './wording';

/** Each is tried when the chat has refused the one before. */
export const FORMS = ['whole', 'bare', 'headline', 'notice'] as const;
export type Form = (typeof FORMS)[number];

const FULL_WIDTH = 0xfee0;
const BRIEF_HEADLINE_LENGTH = 200;

/** Look-alikes stand in for all that a chat could take for markup, a link or a mention. */
export const bare = (text: string): string =>
	text
		.replace(/[*_`[\]<>&~|\\@#]|(?<![\p{L}\d])\//gu, (char) =>
			String.fromCharCode(char.charCodeAt(0) + FULL_WIDTH),
		)
		.replace(/\.(?=\p{L})/gu, '\u2024');

const bareBlock = (...texts: string[]): Block => paragraph(...texts.map(bare).flatMap(linesOf));

export function inPlainerForm(
	content: SectionContent,
	section: Section,
	form: Exclude<Form, 'whole'>,
	show: ShowValue,
): Content {
	const { items, problem, shown, earlier, standing } = section;
	const banner = content.banner ?? '⚠️ A message';
	if (form === 'bare') {
		const parts = writeMessage(content, { channel: 'plain', maxParts: 1 });
		return { subject: bare(content.subject), blocks: parts.map(({ text }) => bareBlock(text)) };
	}
	const names = problem
		? [shown, ...earlier].map(([{ alert }]) => alert.headline)
		: [clipped(content.subject, BRIEF_HEADLINE_LENGTH)];
	const lines = [
		joined(' · ', banner, standing && 'An older report'),
		...(form === 'headline' ? new Set(names) : []),
		timeOf(items[items.length - 1], show),
		'The chat refused the full text. It is in n8n, under Executions.',
	];
	return { subject: banner, blocks: [bareBlock(...lines)] };
}
