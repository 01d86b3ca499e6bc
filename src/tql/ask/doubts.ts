import type { Observed, Sought, Unreadable } from '../formula/observed.ts';
import { isConfirmed, isInferred, isProvisional } from '../model/authorship.ts';
import { causeCode } from '../model/cause.ts';
import { cell } from '../model/facets.ts';
import { isOpen, type QuestionEntry } from '../model/question.ts';
import { distinctUnits } from '../values/units.ts';
import { count, few, quoteText, shorten } from '../wording.ts';
import { isUtc } from './period.ts';
import type { RelevantQuestion } from './relevance.ts';
import { isPerspective } from './time-questions.ts';

// A doubt is a sentence on something that bears on a result, and that its answers do not show.

const UNIT_CAUSES = ['currency.mixed', 'mixed_units.cells'];

function named({ id, question, trigger }: QuestionEntry): string {
  return `question ${id} on ${shorten(trigger, 40)} ("${question}")`;
}

/** A model proposed the response, or the memory recalled it, and no person has confirmed it. */
function isUnconfirmed({ response, intent, ambiguity }: QuestionEntry): boolean {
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

export function unscoredQuestion({ question }: RelevantQuestion): string {
  const state = isOpen(question) ? 'is open' : `was answered "${question.response}"`;
  return `${named(question)} ${state}, and its effect on the result is not known`;
}

/** Some of its options were passed over, since the formula makes no sense under them. */
export function assumedAnswer({ question }: RelevantQuestion, option: string): string {
  return `the formula only makes sense if the answer to ${named(question)} is "${option}"`;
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

/** What reading the rows brought to light, less whatever a question already puts to the user. */
export function readingDoubts(observed: Observed, bearing: readonly RelevantQuestion[], zone: string): string[] {
  const about = (column: string): RelevantQuestion[] =>
    bearing.filter(({ question }) => question.columns.includes(column));
  const strays = observed.strays.list().map((cells) => leftOutCells(cells, false));
  // `NA` says that there is no value, as a blank does. `***` may hide one, and is a doubt until its question is answered.
  const markers = [...observed.markers].flatMap(([column, texts]) => {
    const asked = about(column).filter(({ question }) => isOpen(question) && question.type === 'sentinel');
    const listed = asked.flatMap(({ effects }) =>
      effects.flatMap((effect) => (effect?.kind === 'missing' ? effect.values : [])),
    );
    const open = listed.filter((text) => texts.has(text.trim()));
    return open.length > 0
      ? `cells of ${column.trim()} that hold ${few(open)} may stand for values, and were left out`
      : [];
  });
  const units = [...observed.units].flatMap(([column, seen]) => {
    const mixed = distinctUnits([...seen].filter(Boolean), seen.has(''));
    const isAsked = about(column).some(({ question }) => UNIT_CAUSES.includes(causeCode(question.cause)));
    return mixed.length > 1 && !isAsked
      ? `${column.trim()} mixes ${few(mixed.map((unit) => unit || 'plain numbers'))}, unconverted`
      : [];
  });
  const sought = observed.sought().flatMap((one) =>
    soughtDoubt(
      one,
      about(one.column).some(({ question }) => question.type === 'category_variants'),
    ),
  );
  const isZoneSettled = isUtc(zone) || bearing.some(({ question }) => isPerspective(question));
  const shifted = isZoneSettled
    ? []
    : [...observed.shifted].map((column) => `the times of ${column.trim()} were taken in ${zone}`);
  return [...strays, ...markers, ...units, ...sought, ...shifted, ...observed.guesses.values()];
}
