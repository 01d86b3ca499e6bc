import type { Sightings, Sought, Unreadable } from '../formula/observed.ts';
import { followsOrigin, isConfirmed, isInferred, isProvisional } from '../model/authorship.ts';
import { causeCode } from '../model/cause.ts';
import type { UserZone } from '../model/context.ts';
import { cell, type Notes, type Row } from '../model/facets.ts';
import { isOpen, type QuestionEntry } from '../model/question.ts';
import { readingOf } from '../model/structure.ts';
import type { Term } from '../model/terms.ts';
import { optionEffects } from '../questions/options.ts';
import { distinctUnits, unitName } from '../values/units.ts';
import { count, few, quoteText, shorten } from '../wording.ts';
import type { RelevantQuestion } from './relevance.ts';
import { isPerspective } from './time-questions.ts';

// A doubt is a sentence on something that bears on a result, and that its answers do not show.

const UNIT_CAUSES = ['currency.mixed', 'mixed_units.cells'];

export function named({ id, question, trigger }: QuestionEntry): string {
  return `question ${id} on ${shorten(trigger, 40)} ("${question}")`;
}

/** A model proposed the response, or the memory recalled it, and no person has confirmed it. */
export function isUnconfirmed({ response, intent, ambiguity }: QuestionEntry): boolean {
  if (response === '' || isConfirmed(intent)) return false;
  return cell(intent, 'user_confirmed') === 'false' || (isProvisional(ambiguity) && !isInferred(ambiguity));
}

export function unconfirmedAnswers(bearing: readonly RelevantQuestion[]): string[] {
  return bearing.flatMap(({ question }) => {
    const from = cell(question.ambiguity, 'source');
    return isUnconfirmed(question)
      ? `nobody has confirmed the answer "${question.response}"${from && ` from ${from}`} to ${named(question)}`
      : [];
  });
}

/** A task, or an order of day and month or a decimal mark, that came from another table and that nobody has confirmed. */
export function recalledNotes(
  notes: Notes,
  task: Row | undefined,
  used: readonly string[],
  bearing: readonly RelevantQuestion[],
): string[] {
  const isAsked = (column: string): boolean =>
    bearing.some(
      ({ question: { type, columns } }) => ['date_order', 'number_format'].includes(type) && columns.includes(column),
    );
  const formats = notes.structure.rows.filter((row) => {
    const { order, mark } = readingOf(row);
    const column = cell(row, 'column');
    return used.includes(column) && !isAsked(column) && (order !== undefined || mark === 'comma');
  });
  const doubt = (row: Row | undefined, what: string): string[] =>
    followsOrigin(row) ? [`nobody has confirmed ${what} from ${cell(row, 'source')}`] : [];
  return [
    ...doubt(task, `the task ${cell(task, 'name')}`),
    ...formats.flatMap((row) => doubt(row, `the format "${cell(row, 'format')}" of ${cell(row, 'column')}`)),
  ];
}

export function termDoubts(terms: readonly Term[], disputed: readonly string[]): string[] {
  return terms.flatMap(({ phrase, source, confirmed }) => {
    if (disputed.includes(phrase))
      return `the term "${phrase}" is in conflict, and one side was used; see \`tqlstore conflicts\``;
    return confirmed ? [] : `nobody has confirmed the term "${phrase}" from ${source}`;
  });
}

export function unscoredQuestion({ question }: RelevantQuestion): string {
  const state = isOpen(question) ? 'is open' : `was answered "${question.response}"`;
  return `${named(question)} ${state}, and its effect on the result is not known`;
}

/** Some of its options were passed over, since the formula makes no sense under them. */
export function assumedAnswer({ question }: RelevantQuestion, option: string, asked = 'formula'): string {
  return `the ${asked} only makes sense if the answer to ${named(question)} is "${option}"`;
}

export function leftOutCells({ column, cells, example }: Unreadable, areMarkers: boolean): string {
  const were = cells > 1 ? 'were' : 'was';
  const why = areMarkers ? `${were} marked as missing` : 'could not be read';
  return `${count(cells, 'cell')} of ${column.trim()} ${why}, such as "${shorten(example)}", and ${were} left out`;
}

function soughtDoubt({ column, text, isHeld, variant, nearest }: Sought, isAsked: boolean): string[] {
  const close = variant ?? nearest;
  if (!isHeld)
    return [
      `no cell of ${column.trim()} holds ${quoteText(shorten(text))}${close ? `; did you mean ${quoteText(close)}?` : ''}`,
    ];
  return variant && !isAsked
    ? [`${column.trim()} also holds ${quoteText(variant)}, which was not taken for ${quoteText(text)}`]
    : [];
}

/** `NA` says that there is no value, as a blank does. `***` may hide one, and is a doubt until its question is answered. */
function markerDoubts(column: string, leftOut: Set<string>, questions: RelevantQuestion[]): string[] {
  const open = questions
    .filter(({ question }) => isOpen(question) && question.type === 'sentinel')
    .flatMap(({ effects }) => effects.flatMap((effect) => (effect?.kind === 'missing' ? effect.values : [])))
    .filter((text) => leftOut.has(text.trim()));
  return open.length > 0 ? [`cells of ${column} that hold ${few(open)} may stand for values, and were left out`] : [];
}

/** Units that no question is about, or that have changed since one was answered. */
function unitDoubts(column: string, seen: Set<string>, questions: RelevantQuestion[]): string[] {
  const units = distinctUnits([...seen].filter(Boolean), seen.has(''));
  const asked = questions.find(({ question }) => UNIT_CAUSES.includes(causeCode(question.cause)));
  if (!asked)
    return units.length > 1
      ? [`${column} mixes ${few(units.map((unit) => unit || 'plain numbers'))}, unconverted`]
      : [];
  const { question, effects } = asked;
  const unitsOf = (all: RelevantQuestion['effects']): string[] =>
    all.flatMap((effect) => (effect?.kind === 'unit' ? unitName(effect.unit) : []));
  const offered = unitsOf(optionEffects(question, question.columns));
  if (isOpen(question) || offered.length === 0) return [];
  const unforeseen = units.filter((unit) => !offered.includes(unitName(unit)));
  if (unforeseen.length > 0)
    return [`${column} holds ${few(unforeseen)}, which it did not when ${named(question)} was answered`];
  const isAllLeftOut = seen.size > 0 && unitsOf(effects).some((only) => ![...seen].map(unitName).includes(only));
  return isAllLeftOut
    ? [`the answer "${question.response}" leaves out every number of ${column} that was asked for`]
    : [];
}

/** What reading the rows brought to light, less whatever a question already puts to the user. */
export function readingDoubts(
  { strays, markers, units, sought, shifted, guesses }: Sightings,
  bearing: readonly RelevantQuestion[],
  [zone, source]: UserZone,
): string[] {
  const about = (column: string): RelevantQuestion[] =>
    bearing.filter(({ question }) => question.columns.includes(column));
  const isSpellingAsked = (column: string): boolean =>
    about(column).some(({ question }) => question.type === 'category_variants');
  const isZoneSettled = source !== 'system' || bearing.some(({ question }) => isPerspective(question));
  const moved = (column: string): string =>
    `times of ${column.trim()} were moved into ${zone}, this machine's zone, which changed the rows that count; set user_timezone in @context`;
  return [
    ...strays.map((cells) => leftOutCells(cells, false)),
    ...markers.flatMap(([column, texts]) => markerDoubts(column.trim(), new Set(texts), about(column))),
    ...units.flatMap(([column, seen]) => unitDoubts(column.trim(), new Set(seen), about(column))),
    ...sought.flatMap((one) => soughtDoubt(one, isSpellingAsked(one.column))),
    ...(isZoneSettled ? [] : shifted.map(moved)),
    ...guesses.map(([, sentence]) => sentence),
  ];
}
