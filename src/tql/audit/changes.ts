import { take, unique } from '../collections.ts';
import { describeReading } from '../dictionary/dictionary.ts';
import { describeFacet, isEdit, type RowChange, rowChanges } from '../diff/changes.ts';
import { diffTables, type FacetDiff } from '../diff/document.ts';
import { followColumns } from '../diff/follow-columns.ts';
import { unlessRefused } from '../errors.ts';
import { isInferred } from '../model/authorship.ts';
import { cell, type Notes } from '../model/facets.ts';
import { readQuestions } from '../model/question.ts';
import { tasksIn, termsIn } from '../model/terms.ts';
import type { Version } from '../table/version.ts';
import { shorten } from '../wording.ts';

/** Blank on one side for what was added or removed. */
export interface Change {
  what: string;
  from: string;
  to: string;
}

/** What differs from a version that was signed. */
export interface Changes {
  /** Such as `3 rows added`. */
  summary: string[];
  cells: Change[];
  /** Whether `cells` lists only the first. */
  hasMoreCells: boolean;
  meanings: Change[];
}

const MOST_CELLS = 100;
const LONGEST_ROW = 300;

function* cellsOf(diff: FacetDiff): Generator<Change> {
  const place = ({ key, row }: RowChange): string => (key ? `Row ${key}` : `Row number ${row + 1}`);
  for (const change of rowChanges('table', diff)) {
    const whole = shorten(Object.values(change.values).join(', '), LONGEST_ROW);
    if (change.kind === 'added') yield { what: `${place(change)}, added`, from: '', to: whole };
    if (change.kind === 'removed') yield { what: `${place(change)}, removed`, from: whole, to: '' };
    for (const { column, from, to } of change.cells.filter((one) => isEdit(diff, one)))
      yield { what: `${place(change)}, ${column}`, from: shorten(from, LONGEST_ROW), to: shorten(to, LONGEST_ROW) };
  }
}

function statementsOf(notes: Notes): Map<string, string> {
  return new Map([
    ...notes.meaning.rows.map((row) => [`Definition of ${cell(row, 'column')}`, cell(row, 'definition')] as const),
    ...notes.structure.rows.map((row) => {
      const reading = describeReading(row);
      return [`How ${cell(row, 'column')} is read`, isInferred(row) ? '' : reading] as const;
    }),
    ...readQuestions(notes).map(({ trigger, question, response }) => [`${trigger}: ${question}`, response] as const),
    ...tasksIn(notes).map(
      (row) =>
        [
          `Task ${cell(row, 'name')}`,
          [cell(row, 'formula'), cell(row, 'description')].filter(Boolean).join('\n'),
        ] as const,
    ),
    ...termsIn(notes).map(({ phrase, meaning }) => [`Term "${phrase}"`, meaning] as const),
  ]);
}

export function changesSince(signed: Version, now: Version): Changes {
  const diff = unlessRefused(() => diffTables(signed, now));
  const cells = diff ? take(cellsOf(diff), MOST_CELLS + 1) : [];
  const before = statementsOf(followColumns(signed.notes, diff?.columns.renamed ?? []));
  const after = statementsOf(now.notes);
  return {
    summary: diff ? describeFacet('table', diff) : ['too much of the table changed to compare'],
    cells: cells.slice(0, MOST_CELLS),
    hasMoreCells: cells.length > MOST_CELLS,
    meanings: unique([...before.keys(), ...after.keys()])
      .map((what) => ({ what, from: before.get(what) ?? '', to: after.get(what) ?? '' }))
      .filter(({ from, to }) => from !== to),
  };
}
