import { type ChosenColumns, type ChosenEffect, chooseColumns } from '../ask/columns.ts';
import { named } from '../ask/doubts.ts';
import { unprovenTotals } from '../ask/effect-doubts.ts';
import { keepsOne } from '../ask/outcomes.ts';
import { readingsIn } from '../ask/readings.ts';
import { type RowChoice, rowChoicesOf } from '../ask/row-rules.ts';
import { isPerspective } from '../ask/time-questions.ts';
import { itemAt, unique, uniqueBy } from '../collections.ts';
import { type InterpretedColumn, spellingIn } from '../formula/cells.ts';
import { columnsIn } from '../formula/syntax.ts';
import { isAboutRows, isOpen } from '../model/question.ts';
import { declaredType, type TypeName } from '../typed/column.ts';
import { type RowRule, rowRuleOf } from '../typed/rows.ts';
import { quoteText } from '../wording.ts';
import type { Marker } from './markers.ts';
import { type Openings, placedColumns } from './questions.ts';
import { Rewriter } from './rewriter.ts';
import type { Usage } from './table.ts';
import { type Edit, type Token, tokensOf } from './text.ts';

/** A column's cells under one reading. */
export interface Cells {
  kind: 'cells';
  column: InterpretedColumn;
  declared: TypeName;
}

/** One table under one interpretation. */
export interface View {
  /** By the table's names. A multiplier stands apart, so that the scales of a column share its cells. */
  columns: Map<string, { cells: Cells; factor: string }>;
  rules: RowRule[];
  markers: Marker[];
}

/** A query under one option of each question. */
export interface Interpretation {
  picks: number[];
  /** The zone whose days count. */
  zone: string;
  /** In the order of the tables. */
  views: View[];
  edits: Edit[];
  doubts: string[];
  /** Whether the query can follow every open option. */
  isFollowed: boolean;
  /** Whether it has any time that names its zone. */
  meetsInstants: boolean;
}

/**
 * A query that names its own rows outranks a detector's filter, as a formula does. And one currency is kept for the sake
 * of a total, so amounts that are only listed are all there.
 */
function isOverruled({ question, effect, condition }: RowChoice, usage: Usage): boolean {
  if (question.cause === '') return false;
  const names = columnsIn(condition);
  if (question.type === 'total_row') return names.some((name) => usage.pins(name, Number.MAX_SAFE_INTEGER));
  const isOnlyListed = keepsOne(question, effect) && !isAboutRows(question) && !usage.weighs(question.columns);
  return isOnlyListed || names.some((name) => usage.keepsApart(name));
}

/** An answer that keeps one label, in a query that has its own use for the others, as a join to a table of rates does. */
function narrowingDoubts({ question, effect, condition }: RowChoice, usage: Usage): string[] {
  const [read] = columnsIn(condition).filter((name) => usage.used.includes(name));
  return read !== undefined && keepsOne(question, effect) && !isOpen(question)
    ? [
        `the query reads ${read.trim()}, and sees only the rows that are left by the answer "${question.response}" to ${named(question)}`,
      ]
    : [];
}

/** Times whose zone is open stay as they are written, unless the query sets them beside instants. */
function cellsOf(column: InterpretedColumn, usage: Usage, meetsInstants: boolean): Cells {
  const declared = declaredType(column, usage.structure.get(column.name));
  const isPlaced = declared === 'mixed' || (declared === 'timestamp' && meetsInstants && !usage.outline.setsZone);
  return { kind: 'cells', column: { ...column, factor: '1', zone: isPlaced ? column.zone : undefined }, declared };
}

/** A text that an option reads as another is that other one in the query too. */
function respellings(usage: Usage, { column }: ChosenColumns, tokens: readonly Token[]): Edit[] {
  return usage.outline.matches.flatMap(({ column: name, text, at }) => {
    const own = usage.used.find((each) => usage.folded(each) === name);
    const reading = own === undefined || usage.outline.coined.includes(name) ? undefined : column(own);
    const isRespelled = reading?.same.some(([from]) => from === text);
    const token = isRespelled && tokens.find(({ start, value }) => start === at && value.startsWith("'"));
    if (!reading || !token) return [];
    return { start: token.start, end: token.end, text: quoteText(spellingIn({ ...reading, missing: [] })(text)) };
  });
}

/** A table with the options that are chosen for it. */
interface Chosen {
  usage: Usage;
  choices: ChosenEffect[];
  columns: ChosenColumns;
}

function hasInstants({ usage, columns }: Chosen): boolean {
  const types = usage.used.map((name) => cellsOf(columns.column(name), usage, false).declared);
  return usage.outline.hasInstants || types.includes('instant') || types.includes('mixed');
}

function viewOf({ usage, choices, columns }: Chosen, rewriter: Rewriter, meetsInstants: boolean): View {
  const names = usage.source.table.columns;
  const applied = rowChoicesOf(choices, names).filter((choice) => !isOverruled(choice, usage));
  const markers = rewriter.follow(usage, applied, (name) => [name, names[columns.column(name).clock] ?? []].flat());
  rewriter.doubts.push(...applied.flatMap((choice) => [...unprovenTotals(choice), ...narrowingDoubts(choice, usage)]));
  for (const name of usage.used) if (columns.column(name).kind === 'number') rewriter.takeExactMedians(usage, name);
  const needed = unique([...usage.used, ...markers.flatMap(({ by, within }) => [...by, ...within])]);
  return {
    columns: new Map(
      needed.map((name) => {
        const column = columns.column(name);
        return [name, { cells: cellsOf(column, usage, meetsInstants), factor: column.factor }];
      }),
    ),
    rules: applied.flatMap((choice) => rowRuleOf(choice, columns) ?? []),
    markers,
  };
}

export function interpretations(
  query: string,
  usages: readonly Usage[],
  openings: Openings,
  zone: string,
): Interpretation[] {
  const { bearing, scored } = openings;
  const tokens = tokensOf(query);
  const plains = usages.map(({ source }) => readingsIn(source.notes, source.table.columns));
  const hasPlaced = usages.some((usage) => placedColumns(usage).length > 0);
  return openings.picks.map((picks) => {
    const all = bearing.flatMap((entry) => {
      const at = scored.findIndex(({ key }) => key === entry.key);
      const effect = at < 0 ? undefined : entry.effects[itemAt(picks, at)];
      return effect ? { ...entry, effect } : [];
    });
    const tables = usages.map((usage, at): Chosen => {
      const choices = all.filter(({ source, question }) => source === usage.source || isPerspective(question));
      return { usage, choices, columns: chooseColumns(choices, { plain: itemAt(plains, at), zone }, usage.measured) };
    });
    const respelled = tables.flatMap(({ usage, columns }) => respellings(usage, columns, tokens));
    const rewriter = new Rewriter(
      query,
      tokens,
      uniqueBy(respelled, ({ start }) => start),
    );
    const meetsInstants = hasPlaced || tables.some(hasInstants);
    const views = tables.map((table) => viewOf(table, rewriter, meetsInstants));
    const { edits, doubts, unmet } = rewriter;
    return {
      picks,
      zone: tables[0]?.columns.zone ?? zone,
      views,
      edits,
      doubts,
      meetsInstants,
      isFollowed: !unmet.some(isOpen),
    };
  });
}
