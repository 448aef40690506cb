// What a block or an event adds to the answer's text. Chaos adds types and fields without notice,
// so words are found wherever they stand, and only what another reader shows is left out.
import { asLabel, inWords, joined } from '../alerts/wording';
import { inDigits } from '../digits';
import { firstText, isRecord, isRecordOrList, type Json, type JsonRecord } from '../json';
import { hideSureSecrets } from '../secrets/hideSecrets';
import { clipped } from '../text';
import {
	codeOf,
	isAction,
	isAlert,
	isChart,
	isEnvelope,
	isQuestion,
	isWarningKey,
	proseOf,
	questionOf,
	tableOf,
} from './blocks';
import { typeOf } from './events';
import { isWrapper } from './find';

type Field = [name: string, value: Json];

/** Text under these names needs no label. */
const IS_PROSE =
	/^(|title|subtitle|heading|headline|content|data|payload|text|markdown|message|body|description|summary|caption|answer|label|name)$/i;

const OF_A_TABLE = /^table(Headers|Rows|HeadersMetadata)$/;
const OF_A_CHART = /^(series|labels|categories|legend)$/;

/** Such as an encoded picture, or a transaction's bytes. */
const RAW_DATA = /^(?!https?:)[\w+/=:;,-]{200,}$/;

/** Two words, or a stretch of a script that has no spaces. */
const SENTENCE = /\p{L}\S{0,40}\s+\S|\S\s+\p{L}|[^\P{L}\p{sc=Latin}]{4}/u;

const LONGEST_FIGURES = 200;

/** Without the envelope and its wrappers, and without the warnings, which are notices. */
function fieldsOf(holder: JsonRecord): Field[] {
	const ownOf = (record: JsonRecord) =>
		Object.entries(record).filter(
			([name, value]) => name !== 'id' && !isEnvelope(name, value) && !isWarningKey(name),
		);
	return ownOf(holder).flatMap(([name, value]): Field[] =>
		isWrapper(name) && isRecord(value) ? ownOf(value) : [[name, value]],
	);
}

function hasWords(value: Json): boolean {
	if (typeof value === 'string') return /\p{L}/u.test(value) && !RAW_DATA.test(value);
	return isRecordOrList(value) && Object.values(value).some(hasWords);
}

const together = (paragraphs: string[]): string => paragraphs.filter(Boolean).join('\n\n');

/** A text of several lines may be a table, which nothing else may touch. */
const inARow = (separator: string, texts: string[]): string =>
	texts.some((text) => text.includes('\n'))
		? together(texts)
		: texts.filter(Boolean).join(separator);

const labelled = (name: string, text: string): string =>
	text === '' || IS_PROSE.test(name) ? text : inARow(' ', [`${asLabel(name)}:`, text]);

function inOneEntry(value: Json): string {
	if (typeof value === 'number') return inDigits(value);
	if (typeof value === 'boolean') return value ? 'yes' : 'no';
	if (!isRecordOrList(value)) return value === null || RAW_DATA.test(value) ? '' : value;
	const text = Array.isArray(value)
		? inARow(', ', value.map(inOneEntry))
		: inARow(
				' · ',
				Object.entries(value).map(([name, field]) => labelled(name, inOneEntry(field))),
			);
	return hasWords(value) ? text : clipped(text, LONGEST_FIGURES);
}

const asListEntry = (text: string) => (text === '' || text.includes('\n') ? text : `- ${text}`);

function paragraphsOf([name, value]: Field): string[] {
	if (!isRecordOrList(value) || !hasWords(value)) return [labelled(name, inOneEntry(value))];
	const heading = IS_PROSE.test(name) ? '' : `${asLabel(name)}:`;
	return Array.isArray(value)
		? [heading, inARow('\n', value.map(inOneEntry).map(asListEntry))]
		: [heading, ...Object.entries(value).flatMap(paragraphsOf)];
}

/** Of something that we know, the rest is mostly settings. So only its sentences count. */
function sentencesIn([name, value]: Field, shown: Set<Json | undefined>): string[] {
	if (shown.has(value)) return [];
	if (Array.isArray(value)) return value.flatMap((entry) => sentencesIn([name, entry], shown));
	if (isRecord(value)) return Object.entries(value).flatMap((field) => sentencesIn(field, shown));
	const isSentence =
		typeof value === 'string' &&
		hasWords(value) &&
		(SENTENCE.test(value) || (IS_PROSE.test(name) && name !== 'name'));
	return isSentence ? [labelled(name, value)] : [];
}

function sentencesOf(fields: Field[], shown: Array<Json | undefined> = []): string {
	const known = new Set(shown);
	return together(fields.flatMap((field) => sentencesIn(field, known)));
}

const titleIn = (fields: Field[]) => firstText(fields.find(([name]) => name === 'title')?.[1]);

/** A chart, or anything else that has no words but its title, and nothing that fits in a line. */
function isPicture(block: JsonRecord, fields: Field[]): boolean {
	if (isChart(block)) return true;
	const title = titleIn(fields);
	const others = fields.map(([, value]) => value).filter((value) => value !== title);
	if (others.some(hasWords)) return false;
	const isEmpty = title === null && others.every((value) => inOneEntry(value) === '');
	return isEmpty || others.some((value) => isRecordOrList(value) || RAW_DATA.test(String(value)));
}

export interface Words {
	/** Markdown. */
	text: string;
	/** For a block that only a picture could show: a line that says so. */
	notShown?: string;
}

export function wordsOfBlock(block: JsonRecord): Words {
	if (isAction(block) || isAlert(block)) return { text: '' };
	const fields = fieldsOf(block);
	const [table, prose, code] = [tableOf(block), proseOf(block), codeOf(block)];
	if (table) {
		const others = fields.filter(([name]) => !OF_A_TABLE.test(name));
		const isBare = table.rows.length === 0 && table.title !== null;
		return {
			text: together([isBare ? `${table.title}: no rows` : '', sentencesOf(others, [table.title])]),
		};
	}
	const title = titleIn(fields);
	if (prose !== undefined)
		return { text: together([title ?? '', prose, sentencesOf(fields, [title, prose])]) };
	if (code !== undefined) return { text: sentencesOf(fields, [code]) };
	if (isQuestion(block)) return { text: wordsOfEvent(block, questionOf(block).sources) };
	// Once it is text, a secret can no longer be known by the name of its field.
	if (!isPicture(block, fields))
		return { text: together(fieldsOf(hideSureSecrets(block)).flatMap(paragraphsOf)) };
	const isPlotted = ([name, value]: Field) =>
		OF_A_CHART.test(name) || (Array.isArray(value) && value.some(isRecordOrList));
	const what = joined(', ', inWords(typeOf(block)) || 'block', title && `"${title}"`);
	const hasOnlyWarnings = fields.length === 0 && Object.keys(block).some(isWarningKey);
	return {
		text: sentencesOf(
			fields.filter((field) => !isPlotted(field)),
			[title],
		),
		notShown: hasOnlyWarnings ? undefined : `Not shown here: ${what}`,
	};
}

/** @param shown the parts of it that are read elsewhere */
export const wordsOfEvent = (event: JsonRecord, shown?: Array<Json | undefined>): string =>
	isAction(event) || isAlert(event) ? '' : sentencesOf(fieldsOf(event), shown);
