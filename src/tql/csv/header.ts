import { itemAt } from '../collections.ts';
import { Body } from './body.ts';
import { extendHeader, givenHeader, type HeaderRows } from './header-rows.ts';
import { guessPresence } from './presence.ts';
import type { Doubt, SampleRecord } from './sample.ts';
import { isComment, Titles, tableAmong } from './titles.ts';

/** Where a table begins among a sample's records. With no header, `first` and `end` are both its first row. */
export interface Header extends HeaderRows {
  body: Body;
  doubts: Doubt[];
}

/** What is settled beforehand, by flags or by the trace's earlier reading. */
export interface HeaderRules {
  findsTitles: boolean;
  header?: boolean;
  headerLines?: number;
}

/** A table above another that is this many times as long only describes it. */
const DWARFED = 8;

export function findHeader(records: readonly SampleRecord[], rules: HeaderRules): Header {
  const body = new Body(records);
  if (records.length === 0) return { body, first: 0, end: 0, units: 0, doubts: [] };
  const titles = new Titles(records, body);
  const main = rules.findsTitles ? titles.end() : 0;
  const upper = tableAmong(records.slice(0, main));
  if (upper.length > 2 && upper.length * DWARFED > records.length - main)
    return findHeader(records.slice(0, main), rules);

  const presence = guessPresence(itemAt(records, main), body, records.length - main - 1);
  const doubts = rules.header === undefined && presence.doubt ? [presence.doubt] : [];
  if (!(rules.header ?? presence.isHeader)) {
    const title = records.slice(0, main).findLast((record) => !isComment(record, body));
    const standsApart = title?.filled === 1 && itemAt(records, main).gap > 0;
    if (title && !standsApart) doubts.push(titleDoubt(title, 'rows'));
    return { body, first: main, end: main, units: 0, doubts };
  }
  const { doubt, ...guessed } = extendHeader(records, main, body, rules.findsTitles);
  const { headerLines } = rules;
  const rows =
    headerLines === undefined ? guessed : givenHeader(records, guessed, headerLines, rules.findsTitles, body);
  if (doubt && headerLines === undefined) doubts.push(doubt);
  const rival = upper[0] ?? titles.rival(Math.min(rows.first, guessed.first));
  if (rival && rival.start < itemAt(records, rows.first).start) doubts.push(titleDoubt(rival, 'header'));
  return { body, ...rows, doubts };
}

function titleDoubt({ start }: SampleRecord, below: 'rows' | 'header'): Doubt {
  const text = (line: number): string =>
    `taken for a title above the ${below}; if the table begins here, use --skip-lines ${line - 1}`;
  return { at: start, text };
}
