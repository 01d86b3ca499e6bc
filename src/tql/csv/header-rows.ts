import { itemAt, sameItems, unique } from '../collections.ts';
import type { Body } from './body.ts';
import { isDatum, kindOf } from './kinds.ts';
import { joinNames } from './names.ts';
import { type Doubt, isFilled, isPhrase, isSpaced, type SampleRecord } from './sample.ts';
import { isHeadingWord, isUnit } from './vocabulary.ts';

/** The records of a header, from `first` up to but without `end`. The last `units` of them are no part of the names. */
export interface HeaderRows {
  first: number;
  end: number;
  units: number;
}

/** A record joins the header if it surely or probably belongs to it. Only the two extremes go without a warning. */
type Belonging = 'surely' | 'probably' | 'perhaps' | 'not';

const MOST_GUESSED_ROWS = 4;

/** Adds to the record that names the columns best those above and below it that belong to the header too. */
export function extendHeader(
  records: readonly SampleRecord[],
  main: number,
  body: Body,
  looksUp: boolean,
): HeaderRows & { doubt?: Doubt } {
  const rows: HeaderRows = { first: main, end: main + 1, units: 0 };
  const held = (): string[][] => records.slice(rows.first, rows.end - rows.units).map(({ cells }) => cells);
  const verdicts: Belonging[] = [];
  const joins = (verdict: Belonging): boolean => {
    verdicts.push(verdict);
    return verdict === 'surely' || verdict === 'probably';
  };
  const hasRoom = (): boolean => rows.end - rows.first < MOST_GUESSED_ROWS;
  while (looksUp && hasRoom() && rows.first > 0 && itemAt(records, rows.first).gap === 0) {
    if (!joins(asUpperRow(itemAt(records, rows.first - 1), held(), body))) break;
    rows.first--;
  }
  // The last record is never taken: a header needs a row to be judged against.
  for (; hasRoom() && rows.end < records.length - 1; rows.end++) {
    const record = itemAt(records, rows.end);
    const asUnits = asUnitRow(record, held(), body);
    if (record.gap > (asUnits === 'surely' ? 1 : 0)) break;
    if (!joins(asUnits === 'not' ? asLowerRow(record, held(), body) : asUnits)) break;
    if (asUnits !== 'not' || rows.units > 0) rows.units++;
  }
  const lines = linesBetween(records, rows.first, rows.end);
  if (verdicts.includes('probably')) {
    const condition = rows.first < main ? 'if the first is a title' : 'if the last is a row';
    const naming = linesBetween(records, rows.first, rows.end - rows.units);
    const text = (line: number): string =>
      `read as a header of ${lines} lines; ${condition}, use --header-lines ${lines - 1}` +
      (naming > 2 ? `, and if only the last names the columns, --skip-lines ${line + naming - 2}` : '');
    return { ...rows, doubt: { at: itemAt(records, rows.first).start, text } };
  }
  if (!verdicts.includes('perhaps')) return rows;
  const text = `read as a row; if it belongs to the header, use --header-lines ${lines + 1}`;
  return { ...rows, doubt: { at: itemAt(records, rows.end).start, text } };
}

/** A header of a given number of records, placed where it overlaps the guessed one and takes the least data. */
export function givenHeader(
  records: readonly SampleRecord[],
  guessed: HeaderRows,
  lines: number,
  looksUp: boolean,
  body: Body,
): HeaderRows {
  let { first, end } = guessed;
  const taken = (): number => linesBetween(records, first, end);
  while (taken() > lines) {
    const isSparse = itemAt(records, first).filled < itemAt(records, first + 1).filled;
    if (looksUp && isSparse) first++;
    else end--;
  }
  while (taken() < lines && end <= records.length) {
    const next = records[end];
    const isData = !next || body.votes(next).names === 0;
    if (looksUp && isData && first > 0 && linesBetween(records, first - 1, end) <= lines) first--;
    else if (next && linesBetween(records, first, end + 1) <= lines) end++;
    else break;
  }
  const names = (upTo: number): string[][] => records.slice(first, upTo).map(({ cells }) => cells);
  // Over text, `m` or `in` is as likely a word.
  const isUnits = (record: SampleRecord, at: number): boolean =>
    isRule(record) || (body.valueColumns > 0 && shareOfUnits(record, names(at)) >= 0.5);
  const unitsAt = records.slice(0, end).findIndex((record, at) => at > first && isUnits(record, at));
  return { first, end, units: unitsAt < 0 ? 0 : end - unitsAt };
}

/** The records from one up to but without another, with the blank ones among them. */
export function linesBetween(records: readonly SampleRecord[], first: number, end: number): number {
  return records.slice(first + 1, end).reduce((lines, { gap }) => lines + gap + 1, Math.min(1, end - first));
}

/** How many more of the columns that hold anything have a name of their own under one header than under another. */
function namesGained(withRow: string[][], without: string[][], body: Body): number {
  const distinct = (names: string[]): number =>
    unique(body.used.map((at) => names[at]?.trim()).filter(isFilled)).length;
  return distinct(joinNames(withRow)) - distinct(joinNames(without));
}

/**
 * A record above the names is part of the header:
 * - surely, if it tells apart names that repeat, or supplies those that are missing;
 * - probably, if it has several labels of which two span some columns, or one does and the corner is blank;
 * - probably, if its one label spans some columns, as against a title.
 */
function asUpperRow(record: SampleRecord, below: string[][], body: Body): Belonging {
  const { cells, filled } = record;
  const isProse = isSpaced(record) || isPhrase(record) || cells.some((text) => /^#|:$/.test(text.trim()));
  if (isProse || cells.slice(body.width).some(isFilled) || (filled === 1 && isFilled(cells[0]))) return 'not';
  const gain = namesGained([cells, ...below], below, body);
  const isSetting = filled === 2 && isFilled(cells[0]) && isFilled(cells[1]);
  const isDoubtful = body.votes(record).values > 0 || (isSetting && gain === 1 && body.width > 4);
  if (gain > 0) return isDoubtful ? 'probably' : 'surely';
  if (isSetting || cells.some(isDatum)) return 'not';
  if (filled === 1) return isLoneSpan(cells, below, body) ? 'probably' : 'not';
  const spans = cells.filter(
    (text, at) => isFilled(text) && at + 1 < body.width && (!isFilled(cells[at + 1]) || cells[at + 1] === text),
  );
  const fewestSpans = hasBlankCorner(cells, body) ? 1 : 2;
  return spans.length >= fewestSpans || filled * 2 > body.used.length ? 'probably' : 'not';
}

/** Whether a record is blank in the table's first column, which need not be the file's. */
function hasBlankCorner(cells: string[], { used }: Body): boolean {
  return !isFilled(cells[used[0] ?? 0]);
}

/** A label over another that spans; or one word that, unlike a title, leaves the table's first column out. */
function isLoneSpan(cells: string[], below: string[][], { used }: Body): boolean {
  const at = cells.findIndex(isFilled);
  if (below.length > 1 && isFilled(below[0]?.[at])) return true;
  return /^\p{L}+$/u.test(cells[at]?.trim() ?? '') && used.slice(1, -1).includes(at);
}

/**
 * A record below the names, with text over columns of values and nothing that is like the rows, is part of the header:
 * - surely, if it completes the names;
 * - probably, if it has several different words there, or a blank where the rows have their label;
 * - not for one word, which is more often a note in place of a value.
 */
function asLowerRow(record: SampleRecord, above: string[][], body: Body): Belonging {
  const { cells, filled } = record;
  const { names, headings, data, values, isShaky } = body.votes(record);
  const gain = namesGained([...above, cells], above, body);
  const lacksLabel = hasBlankCorner(cells, body);
  if (above.some((row) => sameItems(row, cells))) return filled > 1 ? 'probably' : 'not';
  // A row that lost a delimiter has cells that suit no column.
  if (!lacksLabel && filled > 1 && cells.length !== body.width) return 'not';
  // The exports of surveys name each column by the answer that it holds.
  if (values === 0 && data > 0 && lacksLabel && gain > 0) return 'probably';
  if (values > 0 || data >= Math.max(1, names) || (isShaky && gain < 2)) return 'not';
  // Below a header of several rows, pandas gives the name of the rows' labels a row of its own.
  if (filled === 1 && !lacksLabel) return gain > 0 && above.length > 1 ? 'probably' : 'not';
  if (names === 0) return gain > 0 && lacksLabel && filled > 1 ? 'perhaps' : 'not';
  const words = cells.slice(1).filter((text) => kindOf(text) !== 'blank');
  const isVaried = unique(words).length > 1;
  if (gain > 0 && (lacksLabel || (names > 1 && isVaried))) return isShaky ? 'probably' : 'surely';
  if (words.some(isDatum)) return 'not';
  if (names === 1) return headings > 0 && headings === filled - 1 ? 'perhaps' : 'not';
  const couldBeRow = hasRowLabel(record, body);
  if (lacksLabel || (!couldBeRow && (names + headings === filled || (names > 2 && isVaried)))) return 'probably';
  return isVaried ? 'perhaps' : 'not';
}

/** Units over columns of values, beside at most a label; or a rule. */
function asUnitRow(record: SampleRecord, above: string[][], body: Body): Belonging {
  if (isRule(record)) return 'surely';
  const { names, values, data } = body.votes(record);
  if (values > 0) return 'not';
  const part = shareOfUnits(record, above);
  // A column of text may hold values in a form that is not read.
  if (names === 0) return part === 1 && data === 0 && !isFilled(record.cells[0]) ? 'perhaps' : 'not';
  const couldBeRow = hasRowLabel(record, body);
  const isCutShort = part < 1 && record.cells.length !== body.width;
  if (names <= Math.max(data, Number(couldBeRow)) || part < 0.5 || isCutShort) return 'not';
  return couldBeRow ? 'perhaps' : part > 0.5 ? 'surely' : 'probably';
}

/** Whether a record begins with text, as the rows do. Only among pairs, such as settings, may that be a name or a unit. */
function hasRowLabel({ cells }: SampleRecord, { columns, used }: Body): boolean {
  const label = cells[0]?.trim() ?? '';
  return columns[0]?.kind === 'text' && label !== '' && (used.length === 2 || !(isUnit(label) || isHeadingWord(label)));
}

/** The dashes with which database clients underline their headers. */
function isRule({ cells }: SampleRecord): boolean {
  return cells.every((text) => /^[-=:+\s]*$/.test(text)) && cells.some((text) => /[-=]{3}/.test(text));
}

/** The part of a record's cells that are units. Those that alone tell two columns apart, as under one `Price`, are names. */
function shareOfUnits({ cells }: SampleRecord, above: string[][]): number {
  const names = joinNames(above);
  const filled = [...cells.keys()].filter((column) => kindOf(cells[column] ?? '') !== 'blank');
  const named = unique(filled.map((column) => names[column]).filter(isFilled));
  const isCorner = filled[0] === 0 && !isFilled(names[0]);
  if (filled.length === 0 || named.length + Number(isCorner) < filled.length) return 0;
  return filled.filter((column) => isUnit(cells[column] ?? '')).length / filled.length;
}
