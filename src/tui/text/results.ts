import { tellingChoices } from '../../tql/ask/ranges.ts';
import { isAmount } from '../../tql/model/score.ts';
import type { SqlResult } from '../../tql/sql/answers.ts';
import { isNumeric, type Row } from '../../tql/sql/results.ts';
import { count, thousands } from '../../tql/wording.ts';
import { type Cell, grid } from './grid.ts';
import { hanging, type Line, toned } from './line.ts';

const MOST_DIFFERENCES = 30;
const MOST_ANSWERS = 8;
const NULL = toned('dim', 'NULL');

/** Figures with their points below each other. They are not grouped, since a number may be a year or a code. */
function lined(figures: readonly (string | null)[], heading: string): Cell[] {
  const placesOf = (figure: string | null): number => (figure?.includes('.') ? figure.length - figure.indexOf('.') : 0);
  const places = figures.reduce((most, figure) => Math.max(most, placesOf(figure)), 0);
  const texts = figures.map(
    (figure) => (figure ?? NULL.text) + ' '.repeat(figure === null ? 0 : places - placesOf(figure)),
  );
  const width = texts.reduce((most, { length }) => Math.max(most, length), heading.length);
  return texts.map((text, at) => toned(figures[at] === null ? 'dim' : undefined, text.padStart(width)));
}

function tableLines({ columns, types }: SqlResult, rows: readonly Row[], width: number, most: number): Line[] {
  const shown = rows.slice(0, most);
  const cells = columns.map((name, at): Cell[] => {
    const values = shown.map((row) => row[at] ?? null);
    return isNumeric(types[at] ?? '') ? lined(values, name) : values.map((value) => value ?? NULL);
  });
  const rest = rows.length > most ? `, of which the first ${thousands(most)} are shown` : '';
  return [
    ...grid(
      shown.map((_, row) => cells.map((column) => column[row] ?? '')),
      { width, header: columns },
    ),
    ...(rows.length === 1 ? [] : [[toned('dim', count(rows.length, 'row') + rest)]]),
  ];
}

/** A column for each answer, under a key to the options that lead to it. */
function differenceLines({ answers, differences, differingCells }: SqlResult, width: number): Line[] {
  const shown = answers.slice(0, MOST_ANSWERS);
  const letters = shown.map((_, at) => String.fromCharCode('A'.charCodeAt(0) + at));
  const listed = differences.slice(0, MOST_DIFFERENCES);
  const keys = Object.keys(listed[0]?.row ?? {});
  const columns = letters.map((letter, answer): Cell[] => {
    const values = listed.map(({ values: all }) => all[answer] ?? null);
    const plain = values.every((value) => value === null || isAmount(value)) ? lined(values, letter) : values;
    return listed.map(({ absent, column }, at) => {
      if (absent.includes(answer)) return toned('dim', 'no row');
      return column === null ? 'has it' : (plain[at] ?? NULL);
    });
  });
  const rows = listed.map(({ row, column }, at) => [
    ...keys.map((key) => row[key] ?? NULL),
    toned('name', column ?? ''),
    ...columns.map((cells) => cells[at] ?? ''),
  ]);
  const more = (amount: number, noun: string): Line[] =>
    amount > 0 ? [[toned('dim', `  and ${count(amount, `more ${noun}`)}; see --json`)]] : [];
  return [
    [toned('bold', `${count(answers.length, 'result')}, which differ in ${count(differingCells, 'cell')}`)],
    [],
    ...shown.flatMap((answer, at) =>
      hanging(['  ', toned('warn', letters[at] ?? ''), '  '], [tellingChoices(answer, answers).join(' · ')], width),
    ),
    ...more(answers.length - shown.length, 'result'),
    [],
    ...grid(rows, { width, indent: '  ', header: [...keys, '', ...letters] }),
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
