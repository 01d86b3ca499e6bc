import { tellingChoices } from '../../tql/ask/ranges.ts';
import { isAmount } from '../../tql/model/score.ts';
import type { SqlResult } from '../../tql/sql/answers.ts';
import { isNumeric, type Row } from '../../tql/sql/results.ts';
import { lettersOf } from '../../tql/table/sheet-places.ts';
import { count, shorten, thousands } from '../../tql/wording.ts';
import { type Cell, grid } from './grid.ts';
import { hanging, type Line, type Span, toned } from './line.ts';

const MOST_DIFFERENCES = 30;
const MOST_ANSWERS = 8;
const NULL = toned('dim', 'NULL');

interface Column {
  heading: string;
  cells: Cell[];
}

/** Figures stand to the right, with their points below each other. They are not grouped, since one may be a year or a code. */
function columnOf(heading: string, values: readonly (string | Span)[], areFigures: boolean): Column {
  if (!areFigures) return { heading, cells: [...values] };
  const placesOf = (value: string | Span): number =>
    typeof value === 'string' && value.includes('.') ? value.length - value.indexOf('.') : 0;
  const places = values.reduce((most, value) => Math.max(most, placesOf(value)), 0);
  const spans = values.map((value) =>
    typeof value === 'string' ? toned(undefined, value + ' '.repeat(places - placesOf(value))) : value,
  );
  const width = spans.reduce((most, { text }) => Math.max(most, text.length), heading.length);
  return { heading: heading.padStart(width), cells: spans.map(({ tone, text }) => toned(tone, text.padStart(width))) };
}

function gridOf(columns: readonly Column[], width: number, indent = ''): Line[] {
  const rows = (columns[0]?.cells ?? []).map((_, row) => columns.map(({ cells }) => cells[row] ?? ''));
  return grid(rows, { width, indent, header: columns.map(({ heading }) => heading) });
}

function tableLines({ columns, types }: SqlResult, rows: readonly Row[], width: number, most: number): Line[] {
  const shown = rows.slice(0, most);
  const cells = columns.map((name, at) =>
    columnOf(
      name,
      shown.map((row) => row[at] ?? NULL),
      isNumeric(types[at] ?? ''),
    ),
  );
  const rest = rows.length > most ? `, of which the first ${thousands(most)} are shown` : '';
  return [...gridOf(cells, width), ...(rows.length === 1 ? [] : [[toned('dim', count(rows.length, 'row') + rest)]])];
}

/** A column for each answer, under a key to the options that lead to it. */
function differenceLines({ answers, questions, differences, differingCells }: SqlResult, width: number): Line[] {
  const shown = answers.slice(0, MOST_ANSWERS);
  // Options such as "Leave them out" do not say what they are about.
  const named = answers.map(({ choices }) => ({
    choices: choices.map((choice) => {
      const about =
        questions.length > 1 && questions.find(({ id, trace }) => id === choice.id && trace === choice.trace);
      return about ? { ...choice, option: `${shorten(about.trigger, 30)}: ${choice.option}` } : choice;
    }),
  }));
  const letters = shown.map((_, at) => lettersOf(at));
  const listed = differences.slice(0, MOST_DIFFERENCES);
  const keys = Object.keys(listed[0]?.row ?? {});
  const columns = [
    ...keys.map((key) =>
      columnOf(
        key,
        listed.map(({ row }) => row[key] ?? NULL),
        false,
      ),
    ),
    columnOf(
      '',
      listed.map(({ column }) => toned('name', column ?? '')),
      false,
    ),
    ...letters.map((letter, answer) => {
      const values = listed.map(({ absent, column, values: all }) => {
        if (absent.includes(answer)) return toned('dim', 'no row');
        return column === null ? 'has it' : (all[answer] ?? NULL);
      });
      return columnOf(
        letter,
        values,
        values.every((value) => typeof value !== 'string' || isAmount(value)),
      );
    }),
  ];
  const more = (amount: number, noun: string): Line[] =>
    amount > 0 ? [[toned('dim', `  and ${count(amount, `more ${noun}`)}; see --json`)]] : [];
  return [
    [toned('bold', `${count(answers.length, 'result')}, which differ in ${count(differingCells, 'cell')}`)],
    [],
    ...named
      .slice(0, MOST_ANSWERS)
      .flatMap((answer, at) =>
        hanging(['  ', toned('warn', letters[at] ?? ''), '  '], [tellingChoices(answer, named).join(' · ')], width),
      ),
    ...more(answers.length - shown.length, 'result'),
    [],
    ...gridOf(columns, width, '  '),
    ...more(differingCells - listed.length, 'cell'),
  ];
}

/** One result as a table, or the cells in which several differ; then the doubts. */
export function sqlLines(result: SqlResult, width: number, mostRows: number): Line[] {
  const { answers, doubts, settled } = result;
  const [only, other] = answers;
  const remarks = [
    ...settled.flatMap(({ trigger, response }) =>
      hanging([toned('dim', 'given: ')], [toned('dim', `${trigger}: ${response}`)], width),
    ),
    ...doubts.flatMap((doubt) => hanging([toned('warn', 'doubt: ')], [doubt], width)),
  ];
  return [
    ...(only && !other ? tableLines(result, only.rows, width, mostRows) : differenceLines(result, width)),
    ...(remarks.length > 0 ? [[], ...remarks] : []),
  ];
}
