import { compareText, itemAt } from '../collections.ts';
import { quoteName } from '../formula/tokens.ts';
import { NO_EFFECT } from '../model/effects.ts';
import type { Finding, Option } from '../questions/raise.ts';
import { quantile, shown } from '../sample/figures.ts';
import { determines, type Grain, groupRows } from '../sample/grain.ts';
import type { Field } from '../sample/sample.ts';
import { isCurrency, isKnownUnit } from '../values/units.ts';
import { few, quoteText, shorten, words } from '../wording.ts';
import { CURRENCY_COLUMN, mayBeMoney, mixedCurrencies, namesCurrency, namesMoney } from './currency.ts';
import type { DataDetector } from './evidence.ts';

// Columns that say what the numbers of another column are in, or are of.

const SAYS_UNIT = /(^| )(units?|uom|einheit|unite|unidad|unita|eenheid)( of measure(ment)?| name| code)?$/;
const SAYS_INDICATOR =
  /(^| )(indicator|variable|metric|measure|series|parameter|statistic|element|pollutant|analyte)s?( name| code| label| id)?$/;
const SAYS_VALUE = /(^| )(value|val|estimate|obs|observation|result|reading|measurement|wert|valeur|valore?)( |$)/;
const UNIT_WORD =
  /^(%|percent|percentage|number|count|index|rate|ratio|persons|dollars|euros?|tonnes|thousands?|[mb]illions?)$/;
const MOST_OFFERED = 6;
const MOST_UNNAMED_INDICATORS = 40;

/** A column's texts, the commonest first. */
function commonest({ column, labels }: Field): string[] {
  const sampled = labels.texts.map((text, code): [string, number] => [text, itemAt(labels.counts, code)]);
  const tallies = [...(column.stats.texts?.values ?? sampled)].filter(([text]) => text.trim() !== '');
  return tallies.sort((a, b) => b[1] - a[1] || compareText(a[0], b[0])).map(([text]) => text);
}

function onlyEach(label: Field): Option[] {
  return commonest(label)
    .slice(0, MOST_OFFERED)
    .map((text) => [
      `Only ${shorten(text)}`,
      { kind: 'where', condition: `${quoteName(label.name)} = ${quoteText(text)}` },
    ]);
}

/** A measure's values for each text of a column, in ascending order. */
function valuesByLabel(label: Field, value: (row: number) => number): { text: string; sorted: Float64Array }[] {
  return groupRows([label], label.labels.codes.length)
    .map((rows) => ({
      text: label.text(rows[0]),
      sorted: Float64Array.from(rows, value).filter(Number.isFinite).sort(),
    }))
    .filter(({ text, sorted }) => text !== '' && sorted.length > 0);
}

/** Whether one column is another at a rate that is steady within each currency, and is 1 for one of them. */
function isConversion(label: Field, local: Field, converted: Field): boolean {
  const rates = valuesByLabel(label, (row) => converted.value(row) / local.value(row)).map(({ sorted }) => sorted);
  const isSteady = rates.every((sorted) => quantile(sorted, 0.9) <= 1.5 * quantile(sorted, 0.1));
  const atPar = rates.filter((sorted) => Math.abs(quantile(sorted, 0.5) - 1) < 1e-3).length;
  if (!isSteady || atPar === rates.length) return false;
  if (namesCurrency(converted.name) !== namesCurrency(local.name)) return namesCurrency(converted.name);
  // Amounts in one currency are more alike than amounts in many.
  const unevenness = (field: Field): number => {
    const sizes = valuesByLabel(label, (row) => Math.abs(field.value(row))).map(({ sorted }) => quantile(sorted, 0.5));
    return Math.max(...sizes) / Math.min(...sizes);
  };
  return atPar > 0 && unevenness(converted) < unevenness(local);
}

function byCurrency(label: Field, measures: readonly Field[]): Finding[] {
  const amounts = measures.filter(({ name }) => mayBeMoney(name));
  const named = amounts.filter(({ name }) => namesMoney(name));
  const conversionOf = (local: Field): Field | undefined =>
    measures.find((other) => other !== local && isConversion(label, local, other));
  const subjects = (named.length > 0 ? named : amounts).map((field) => ({ field, converted: conversionOf(field) }));
  return subjects
    .filter(({ field }) => !subjects.some(({ converted }) => converted === field))
    .map(({ field, converted }) => {
      const instead: Option[] = converted
        ? [[`All rows, as converted in ${converted.name.trim()}`, { kind: 'column', name: converted.name }]]
        : [];
      const evidence = `${label.name.trim()} holds ${few(commonest(label))}`;
      return mixedCurrencies(field.name, evidence, [...instead, ...onlyEach(label)], [label.name]);
    });
}

function holdsUnits(label: Field): boolean {
  const texts = commonest(label);
  const isUnit = (word: string): boolean => UNIT_WORD.test(word) || (word.length > 1 && isKnownUnit(word));
  if (SAYS_UNIT.test(words(label.name))) return texts.some((text) => words(text).split(' ').some(isUnit));
  const units = texts.filter((text) => isKnownUnit(text.trim()) || UNIT_WORD.test(text.trim().toLowerCase()));
  // Sizes, sexes and states are written in capitals, and units seldom are.
  return units.length === texts.length && units.some((text) => /^[^A-Z]{2}|.[a-z]/.test(text.trim()));
}

/** Under two labels the values are different kinds of thing: far apart, and either unlike in form or so for every entity. */
function unlikeValues(label: Field, measure: Field, { key }: Grain): string | undefined {
  if (!key.includes(label) || label.distinct > MOST_UNNAMED_INDICATORS) return undefined;
  const kinds = valuesByLabel(label, (row) => measure.value(row) || Number.NaN).filter(
    ({ sorted }) => sorted.length > 4,
  );
  kinds.sort((a, b) => quantile(a.sorted, 0.5) - quantile(b.sorted, 0.5));
  const [small] = kinds;
  const large = kinds.at(-1);
  if (!small || !large || quantile(large.sorted, 0) < 3 * quantile(small.sorted, 1)) return undefined;
  const isRepeated = ({ distinct, labels }: Field): boolean => 1.5 * distinct <= labels.codes.length;
  const isWhole = ({ sorted }: typeof small): boolean => sorted.every(Number.isInteger);
  const hasEntities = key.some(
    (other) => !other.column.numbers && !other.column.dates && other.distinct > label.distinct && isRepeated(other),
  );
  const isFar = quantile(large.sorted, 0.5) >= 10 * Math.abs(quantile(small.sorted, 0.5));
  if (!isFar || !(hasEntities || isWhole(small) !== isWhole(large))) return undefined;
  const range = ({ text, sorted }: typeof small): string =>
    `from ${shown(quantile(sorted, 0))} to ${shown(quantile(sorted, 1))} for ${shorten(text, 30)}`;
  return `${measure.name.trim()} runs ${range(small)}, and ${range(large)}`;
}

/** The columns that a unit applies to: those called values, all of a few, or else the one before it. */
function valueColumns(label: Field, measures: readonly Field[]): readonly Field[] {
  const named = measures.filter(({ name }) => SAYS_VALUE.test(words(name)));
  if (measures.length <= 2) return measures;
  if (named.length > 0) return named;
  return holdsUnits(label)
    ? [measures.findLast(({ position }) => position < label.position) ?? itemAt(measures, 0)]
    : [];
}

/** Where a column has too many texts to keep a tally of, only its name can make it one of units. */
function isCategory({ name, column }: Field): boolean {
  return column.stats.texts?.values !== undefined || SAYS_INDICATOR.test(words(name)) || SAYS_UNIT.test(words(name));
}

export const detectUnitColumns: DataDetector = ({ sample, grain }) => {
  const { measures } = grain;
  const labels = sample.fields.filter(({ column }) => !column.numbers && !column.dates && column.stats.texts);
  const varied = labels
    .filter((label) => (label.column.stats.texts?.values?.size ?? 2) > 1 && isCategory(label))
    .slice(0, 40);
  const currencies = varied.filter(
    (label) => CURRENCY_COLUMN.test(words(label.name)) || commonest(label).every((text) => isCurrency(text.trim())),
  );
  const named = measures.find(({ name }) => SAYS_VALUE.test(words(name)));
  const hasValues = named !== undefined;
  const measure = named ?? (measures.length <= 2 ? measures[0] : undefined);
  const evidenceOf = (label: Field): string | undefined => {
    const name = words(label.name);
    const isLong = hasValues || (measures.length <= 2 && grain.key.includes(label));
    const isNamed = (isLong && SAYS_INDICATOR.test(name)) || (hasValues && SAYS_UNIT.test(name));
    const unlike = measure && unlikeValues(label, measure, grain);
    const held = `${label.name.trim()} holds ${few(commonest(label).map((text) => shorten(text, 30)))}`;
    return unlike ?? (isNamed || holdsUnits(label) ? held : undefined);
  };
  const kinds = varied.filter((label) => !currencies.includes(label) && evidenceOf(label));
  const mixed = measures.flatMap((field): Finding[] => {
    const own = kinds.filter((label) => valueColumns(label, measures).includes(field));
    const [first] = own.sort((a, b) => b.distinct - a.distinct);
    if (!first) return [];
    // An indicator's code and its unit say nothing that its name does not.
    const by = own.filter((label) => label === first || !determines(first, label)).map(({ name }) => name);
    return [
      {
        cause: 'mixed_units.column',
        subject: field.name,
        question: 'Another column says what each value measures. Which rows belong in a total?',
        options: [['One figure for each', { kind: 'each', by }], ...onlyEach(first), ['All rows together', NO_EFFECT]],
        evidence: evidenceOf(first) ?? '',
      },
    ];
  });
  return [...currencies.flatMap((label) => byCurrency(label, measures)), ...mixed];
};
