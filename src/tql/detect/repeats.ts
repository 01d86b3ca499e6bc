import { itemAt, sum } from '../collections.ts';
import { NO_EFFECT } from '../model/effects.ts';
import { isIdentifierName } from '../model/key.ts';
import { REPEATED_FIGURE } from '../model/question.ts';
import type { Finding } from '../questions/raise.ts';
import { quantile } from '../sample/figures.ts';
import { countGroups, type Grain, groupRows } from '../sample/grain.ts';
import { extentOf, type Field, type Sample } from '../sample/sample.ts';
import { count, few, shorten, thousands, words } from '../wording.ts';
import type { DataDetector, DataEvidence } from './evidence.ts';

/** Figures that describe a thing, and that nobody adds up. */
const DESCRIBES =
  /(^| )(price|rate|ratio|pct|percent|share|per|avg|average|mean|median|min|max|score|rating|lat|latitude|lon|lng|long|longitude|elevation|altitude|height|weight|distance|zip|fips|number|num|unit)( |$)|%/;
const FEWEST_GROUPS = 4;

function pairs(sizes: readonly number[]): number {
  return sum(sizes.map((size) => (size * (size - 1)) / 2));
}

/** A first column that only numbers the rows, as many programs write one, hides no repeat. */
function rowNumbers({ fields: [first] }: Sample): Field[] {
  const { count: rows = 0, rises = 0 } = first?.column.numbers ?? {};
  const { minValue = '', maxValue = '', name = '' } = first?.column ?? {};
  const counts = rises === rows - 1 && Number(minValue) <= 1 && Number(maxValue) - Number(minValue) === rises;
  return first && counts && !isIdentifierName(name) ? [first] : [];
}

/** The one label, such as the batch of a load, in which alone the rows differ that share an identifier. */
function loadLabels({ fields, rows: { length } }: Sample, { measures }: Grain): Field[] {
  const id = fields.find((field) => isIdentifierName(field.name) && field.distinct >= 0.8 * length);
  const shared = id && id.distinct < length ? groupRows([id], length).filter((rows) => rows.length > 1) : [];
  const differing = fields.filter((field) =>
    shared.some((rows) => rows.some((row) => field.text(row) !== field.text(rows[0]))),
  );
  const isLabel = differing.length === 1 && !differing.some((field) => measures.includes(field) && field.distinct > 12);
  return isLabel && shared.length > 2 && fields.length > 3 ? differing : [];
}

function copies({ name }: Field, besides: readonly Field[], evidence: string): Finding {
  return {
    cause: 'duplicate_rows.records',
    subject: name,
    question: 'Are the records that occur more than once copies?',
    options: [
      ['Copies: count each record once', { kind: 'once', within: [], besides: besides.map((field) => field.name) }],
      ['Separate records that happen to be equal', NO_EFFECT],
    ],
    evidence,
  };
}

/**
 * Equal records, where chance would give next to none. Columns are seldom independent, so they must also be many
 * beside the records that differ in nothing but the most varied column.
 */
function copiesInSample({ sample, grain }: DataEvidence): Finding[] {
  const { length } = sample.rows;
  const besides = [...rowNumbers(sample), ...loadLabels(sample, grain)];
  const fields = sample.fields.filter((field) => !besides.includes(field));
  if (fields.length < 2 || countGroups(fields, length) === length) return [];
  const isRecord = (row: number): boolean =>
    fields.filter((field) => field.text(row) !== '').length > fields.length / 2;
  const repeatsIn = (among: Field[]): number[][] =>
    groupRows(among, length).filter((rows) => rows.length > 1 && isRecord(rows[0]));
  const repeats = repeatsIn(fields);
  const equalPairs = pairs(repeats.map((rows) => rows.length));
  const chances = fields.map(({ labels }) => pairs(labels.counts) / pairs([length]));
  const least = Math.min(...chances);
  const varied = itemAt(fields, chances.indexOf(least));
  const nearPairs = pairs(repeatsIn(fields.filter((field) => field !== varied)).map((rows) => rows.length));
  const byChance = chances.reduce((product, chance) => product * chance, pairs([length]));
  const isProven = equalPairs > 100 * byChance && equalPairs > 5 * nearPairs * least && equalPairs * 2 > nearPairs;
  const isKeyed = isIdentifierName(varied.name) && varied.distinct >= countGroups(fields, length);
  if (equalPairs === 0 || !(isProven || isKeyed)) return [];
  const [first = 0, second = 0] = itemAt(repeats, 0);
  const but = besides.length > 0 ? `, but for ${few(besides.map(({ name }) => name.trim()))},` : '';
  const extra = sum(repeats.map((rows) => rows.length - 1));
  const example = sample.isWhole
    ? `row ${second + 1} repeats row ${first + 1}`
    : `the one whose ${varied.name.trim()} is ${shorten(varied.text(first), 30)}`;
  const evidence = `an earlier record is repeated cell for cell${but} by ${count(extra, 'row')}${extentOf(sample)}: ${example}`;
  return [copies(itemAt(fields, 0), besides, evidence)];
}

/** Copies can lie further apart than a sample reaches. Whether an identifier repeats is known of every row. */
function copiesBeyondSample({ sample, profile }: DataEvidence): Finding[] {
  const {
    rows,
    fields: [id],
    isWhole,
  } = sample;
  if (!id || isWhole || profile.uniqueKeys.length > 0 || !isIdentifierName(id.name)) return [];
  const evidence = `some ${id.name.trim()} occurs twice, though none does in a sample of ${thousands(rows.length)} rows`;
  return id.distinct === rows.length && !id.column.nullAllowed ? [copies(id, [], evidence)] : [];
}

export const detectRepeatedRecords: DataDetector = (evidence) => {
  const seen = copiesInSample(evidence);
  return seen.length > 0 ? seen : copiesBeyondSample(evidence);
};

/** Amounts differ widely between the things that they belong to. Codes, years and positions do not, or are dense. */
function looksAdditive({ name, sorted, distinct }: Field): boolean {
  const [least = 0] = sorted;
  const greatest = quantile(sorted, 1);
  const isWide = least >= 0 && greatest >= 3 * least && greatest > Math.max(20, 4 * distinct);
  return isWide && distinct >= FEWEST_GROUPS && !DESCRIBES.test(words(name));
}

/** An order's total on each of its lines, or a country's population beside each of its cities. */
export const detectRepeatedFigures: DataDetector = ({ sample, grain: { dimensions, key, measures } }) => {
  const { length } = sample.rows;
  const figures = measures.filter((field) => field.distinct <= 0.8 * length && looksAdditive(field));
  if (figures.length === 0) return [];
  const records = countGroups(sample.fields, length);
  const singles = dimensions.filter((field) => !measures.includes(field)).map((field) => [field]);
  const partial = key.length > 2 ? key.map((left) => key.filter((field) => field !== left)) : [];
  const groupings = [...singles, ...partial]
    .map((within) => ({ within, groups: groupRows(within, length) }))
    .filter(({ groups }) => groups.length <= 0.8 * records)
    .sort((a, b) => a.groups.length - b.groups.length);
  return figures.flatMap((field): Finding[] => {
    const { codes } = field.labels;
    for (const { within, groups } of groupings) {
      if (field.distinct < groups.length / 2) break;
      if (!groups.every((rows) => rows.every((row) => codes[row] === codes[rows[0]]))) continue;
      const repeated = groups.filter((rows) => rows.length > 1 && field.value(rows[0]) > 0);
      const [rows] = repeated;
      if (!rows || repeated.length < FEWEST_GROUPS - 1) continue;
      const place = within.map((label) => `${label.name.trim()} is ${shorten(label.text(rows[0]), 30)}`).join(' and ');
      return [
        {
          cause: REPEATED_FIGURE,
          subject: field.name,
          question: 'The same figure stands on every row of a group. Does it belong to the group, or to each row?',
          options: [
            ['To the group: count it once', { kind: 'once', within: within.map(({ name }) => name), besides: [] }],
            ['To each row', NO_EFFECT],
          ],
          evidence: `${field.name.trim()} is ${field.text(rows[0])} in all ${rows.length} rows where ${place}, and varies within no such group${extentOf(sample)}`,
        },
      ];
    }
    return [];
  });
};
