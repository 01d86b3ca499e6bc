import { unique } from '../collections.ts';
import { NO_EFFECT } from '../model/effects.ts';
import { isMeasure } from '../profile/column.ts';
import { determines } from '../sample/grain.ts';
import type { Field } from '../sample/sample.ts';
import { words } from '../wording.ts';
import type { DataDetector } from './evidence.ts';

const SAYS_CATEGORY =
  /(^| )(type|status|class|category|group|region|race|ethnicity|education|occupation|marital|religion|method|reason|kind|mode|origin|sector|industry)$/;
const SAYS_QUANTITY =
  /(^| )(n|no|nb|num|number|count|qty|quantity|units|total|amount|rating|score|stars|size|points|times)( |$)|[^su]s$/;
const MOST_CODES = 12;
const MOST_COMPARED = 40;
const ROWS_A_CODE = 10;
/** A table with this many such columns is a coded survey. */
const FEWEST_UNNAMED = 4;

/** A few small whole numbers, all in use. Counts are like that too, but thin out towards their greatest. */
function looksCoded(field: Field): boolean {
  const { column, name } = field;
  const greatest = Number(column.maxValue);
  if (column.dataType !== 'integer' || !isMeasure(column) || !(greatest <= MOST_CODES)) return false;
  const codes = new Set(field.sorted.filter((value) => value >= 0));
  const isDense = codes.size > 2 && codes.size >= greatest && Number(column.minValue) >= -1;
  return isDense && field.sorted.length >= ROWS_A_CODE * codes.size && !SAYS_QUANTITY.test(words(name));
}

function thinsOut({ sorted }: Field): boolean {
  return sorted.filter((value) => value === sorted.at(-1)).length < sorted.length / 100;
}

/** Longer codes, such as those of districts, show in being of one length, or in leaving few numbers unused. */
function looksNumbered(field: Field): boolean {
  const { column } = field;
  const { minValue, maxValue, dataType } = column;
  if (dataType !== 'integer' || !isMeasure(column) || Number(minValue) < 0) return false;
  const { sorted, distinct } = field;
  const isYear = Number(minValue) > 1500 && Number(maxValue) < 2200;
  const isDense = Number(maxValue) - Number(minValue) < 2 * distinct;
  return (
    distinct > 3 &&
    sorted.length >= 2 * distinct &&
    !isYear &&
    (isDense || (minValue.length === maxValue.length && distinct > 15))
  );
}

export const detectCodedCategories: DataDetector = ({ sample, grain }) => {
  const coded = sample.fields.filter(looksCoded);
  const unnamed = coded.filter((field) => !thinsOut(field));
  const isSurvey = unnamed.length >= FEWEST_UNNAMED;
  const numbered = sample.fields.slice(0, MOST_COMPARED).filter(looksNumbered);
  return unique([...coded, ...numbered]).flatMap((field) => {
    const twin = grain.dimensions.find(
      (other) => !other.column.numbers && other.distinct === field.distinct && determines(other, field),
    );
    const isNamed = coded.includes(field) && SAYS_CATEGORY.test(words(field.name));
    if (!twin && !isNamed && !(isSurvey && unnamed.includes(field))) return [];
    const { minValue, maxValue } = field.column;
    const held = `${field.name.trim()} holds only whole numbers from ${minValue} to ${maxValue}`;
    return {
      cause: 'identifier_as_number.code',
      subject: field.name,
      question: 'Are these numbers codes for categories, or quantities?',
      options: [
        ['Codes, never to be added up', { kind: 'text' }],
        ['Quantities', NO_EFFECT],
      ],
      evidence: twin ? `${held}, one for each ${twin.name.trim()}` : held,
    };
  });
};
