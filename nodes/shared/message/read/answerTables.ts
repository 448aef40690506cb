// Every table of an answer, whether it came as a block or was written in the text.
import { rowsOf } from '../../chat/tables';
import type { Transcript } from '../../chat/transcript';
import { figureOf } from '../../input/figure';
import { nameKey } from '../../input/grid';
import type { JsonRecord } from '../../json';
import { namesOnlyDebts } from '../../tables/debts';
import { answerTableOf } from '../../tables/table';
import { tablesInText, type FoundTable, type TextAndTables } from './tablesInText';

/** A heading, a line in bold, or one that ends in a colon. */
const ANNOUNCES = /^(?:#{1,6} +(.+)|\*\*([^*]+?):?\*\*:?|(.+):)$/;

/** What a text's last line says of a table that follows in another event. */
function titleAtEndOf(text: string): string | null {
	const line = text.trimEnd().slice(-200).split('\n').at(-1) ?? '';
	return ANNOUNCES.exec(line)?.slice(1).find(Boolean) ?? null;
}

/** The same for two tables that differ only in how they are written. */
function likenessOf(table: FoundTable): string {
	const { headers, rows, title } = answerTableOf(table);
	const cells = rows.map((row) => row.map((cell) => figureOf(cell)?.value ?? nameKey(cell)));
	return JSON.stringify([namesOnlyDebts(title ?? ''), headers.map(nameKey), cells]);
}

/** A model may write a table as a block, and in its text too. */
function withoutCopies(tables: FoundTable[]): FoundTable[] {
	const blocks = tables.filter(({ isInText }) => !isInText);
	if (blocks.length === 0 || blocks.length === tables.length) return tables;
	const uncopied = new Set(blocks.map(likenessOf));
	return [
		...blocks,
		...tables.filter((table) => table.isInText && !uncopied.delete(likenessOf(table))),
	];
}

/** Those of blocks first. */
export function tablesAndProseOf({ sections }: Transcript): TextAndTables {
	let textBefore = '';
	const parts = sections.map((section): TextAndTables => {
		const part =
			'table' in section ? { tables: [section.table], prose: '' } : tablesInText(section.text);
		const announced = titleAtEndOf(textBefore);
		textBefore = 'text' in section ? section.text : '';
		const tables = part.tables.map((table: FoundTable, index) =>
			index === 0 && table.title === null && announced !== null
				? { ...table, title: announced, titles: [announced, ...(table.titles ?? [])] }
				: table,
		);
		return { ...part, tables };
	});
	return {
		tables: withoutCopies(parts.flatMap(({ tables }) => tables)),
		prose: parts.flatMap(({ prose }) => prose.trim() || []).join('\n\n'),
	};
}

/** The fields of Chat's Answer that Chaos's events fill. */
export function answerOf(transcript: Transcript, found: FoundTable[]): JsonRecord {
	const { text, thinking, blocks, followUps, inputRequest, inputRequests } = transcript;
	const tables = found.map((table) => ({
		title: table.title,
		rows: rowsOf(table),
		...(table.isInText && { isInText: true }),
	}));
	return {
		text,
		thinking,
		tables,
		blocks,
		followUps,
		inputRequest,
		...(inputRequests.length > 1 && { earlierInputRequests: inputRequests.slice(0, -1) }),
	};
}
