import { TqlError } from '../errors.ts';
import { columnNames } from '../model/column-names.ts';
import { emptyNotes, type Facet, type FacetName, facetName, rowOf, type TqlDocument } from '../model/facets.ts';
import { count, shorten } from '../wording.ts';
import { unescapeCell } from './escape.ts';
import { queryFromTool } from './query-field.ts';

/** The facets that one document of a text spells out. */
export type WrittenDocument = Partial<TqlDocument>;

interface Line {
  text: string;
  number: number;
}

interface Section {
  name: FacetName;
  declaredRows: number | undefined;
  heading: Line;
  lines: Line[];
}

const CONVERSATION = /^#conversation(?:\[(\d+)\])?:$/i;
const DOCUMENT = /^#document(?:\[\+?\d+\])?:$/i;
const DIFF = /^\$diff[[(]\+?(\d+) ?(?:→|->|,) ?\+?(\d+)[\])]:$/i;
const FACET = /^@(\w+)(?:\[(\d+)\])?:$/;
/** The four lines that git leaves around a conflict. The one with pipes would otherwise pass for a row. */
const CONFLICT_MARKER = /^(?:<{7,}|>{7,})(?: |$)|^={7,}$|^\|{7,} [^|]+$/;

/** All that the `tql` tool writes for a `$diff` between equal documents. */
export const NO_CHANGES = 'No changes detected.';

/** Where the `tql` tool and the published examples leave a pipe unescaped. */
const PIPED_COLUMN: Partial<Record<FacetName, string>> = { structure: 'format', score: 'value' };

function fail(line: Line, problem: string, hint: string): TqlError {
  return new TqlError('invalid_tql', `line ${line.number}: ${problem}`, hint);
}

/** Reads every form of `.tql` text. `$diff` sections are skipped, because the documents around them say the same. */
export function readTql(text: string): WrittenDocument[] {
  const documents: Section[][] = [];
  let declared: { documents: number; line: Line } | undefined;
  let diff: Line | undefined;
  for (const line of contentLines(text)) {
    const conversation = CONVERSATION.exec(line.text);
    const section = documents.at(-1)?.at(-1);
    if (CONFLICT_MARKER.test(line.text)) {
      const hint = 'keep the rows that you want, and delete the lines of <<<<<<<, ======= and >>>>>>>';
      throw fail(line, `"${shorten(line.text)}" is one of git's conflict markers`, hint);
    } else if (conversation && documents.length === 0) {
      if (conversation[1]) declared = { documents: Number(conversation[1]), line };
    } else if (DOCUMENT.test(line.text)) {
      documents.push([]);
      diff = undefined;
    } else if (DIFF.test(line.text)) {
      diff = line;
    } else if (FACET.test(line.text)) {
      if (documents.length === 0) documents.push([]);
      if (!diff) documents.at(-1)?.push(openSection(line));
    } else if (line.text.startsWith('|') && (diff || section)) {
      if (!diff) section?.lines.push(line);
    } else if (!diff || line.text !== NO_CHANGES) {
      const hint = 'put it in a row under a facet, such as "| note | your text |" under @context:, or remove it';
      throw fail(line, `"${shorten(line.text)}" belongs to no facet`, hint);
    }
  }
  if (diff) throw fail(diff, 'no document follows this $diff', 'add the document that it leads to, or remove it');
  if (declared && declared.documents !== documents.length) {
    const problem = `the header says ${count(declared.documents, 'document')}, but the file has ${documents.length}`;
    throw fail(declared.line, problem, 'if none is missing, correct the count or write #conversation: without one');
  }
  return documents.map(readDocument);
}

/** By a document's number, that of the earlier one from which its `$diff` leads. */
export function diffOrigins(text: string): Map<number, number> {
  const origins = new Map<number, number>();
  for (const line of contentLines(text)) {
    const [, from, to] = DIFF.exec(line.text) ?? [];
    if (Number(from) < Number(to)) origins.set(Number(to), Number(from));
  }
  return origins;
}

/** A written document with the facets that it lacks, empty. */
export function completeDocument(written: WrittenDocument): TqlDocument {
  return { table: { columns: [], rows: [] }, ...emptyNotes(), ...written };
}

function contentLines(text: string): Line[] {
  return text
    .split(/\r\n?|\n/)
    .map((line, index) => ({ text: line.trim(), number: index + 1 }))
    .filter((line) => line.text !== '');
}

function openSection(heading: Line): Section {
  const [, name = '', rows] = FACET.exec(heading.text) ?? [];
  try {
    return { name: facetName(name.toLowerCase()), declaredRows: rows ? Number(rows) : undefined, heading, lines: [] };
  } catch (error) {
    throw error instanceof TqlError ? fail(heading, error.message, error.hint) : error;
  }
}

function readDocument(sections: Section[]): WrittenDocument {
  const document: WrittenDocument = {};
  for (const section of sections) {
    if (document[section.name]) {
      throw fail(section.heading, `a second @${section.name} in one document`, 'move its rows under the first one');
    }
    document[section.name] = readFacet(section);
  }
  return document;
}

function readFacet({ name, declaredRows, heading, lines }: Section): Facet {
  const [header, second] = lines;
  const body = lines.slice(second && isRule(second) ? 2 : 1);
  if (declaredRows !== undefined && declaredRows !== body.length) {
    const problem = `@${name} says ${count(declaredRows, 'row')}, but has ${body.length}`;
    throw fail(heading, problem, `if none is missing, write @${name}[${body.length}]:`);
  }
  if (!header) return completeDocument({})[name];

  const names = splitRow(header).map(readCell);
  // A table's own column may well be called `Index`, so only the fields of notes are read in any case.
  const fields = name === 'table' ? names : names.map((field) => field.toLowerCase());
  const piped = fields.indexOf(PIPED_COLUMN[name] ?? '|');
  const records = body.map((line) => readRow(line, names.length, piped));
  const isNumbered =
    declaredRows !== undefined && fields[0] === 'index' && records.every(([first], row) => first === String(row + 1));
  const skipped = isNumbered ? 1 : 0;
  const columns = columnNames(names.slice(skipped));
  const facet = { columns, rows: records.map((cells) => rowOf(columns, cells.slice(skipped))) };
  // Notes files and stored facets have no counts, and are never written for the tool.
  return name === 'query' && declaredRows !== undefined ? queryFromTool(facet) : facet;
}

function isRule(line: Line): boolean {
  return splitRow(line).every((part) => /^:?-+:?$/.test(part.trim()));
}

function splitRow(line: Line): string[] {
  const parts = line.text.split(/(?<!\\)\|/).slice(1);
  return parts.at(-1) === '' ? parts.slice(0, -1) : parts;
}

function readCell(part: string): string {
  return unescapeCell(part.trim());
}

function readRow(line: Line, width: number, piped: number): string[] {
  const parts = splitRow(line);
  const extra = parts.length - width;
  if (extra > 0) {
    if (piped < 0) {
      throw fail(line, `${parts.length} cells under ${count(width, 'column')}`, 'write a pipe inside a cell as \\|');
    }
    parts.splice(piped, extra + 1, parts.slice(piped, piped + extra + 1).join('|'));
  }
  return parts.map(readCell);
}
