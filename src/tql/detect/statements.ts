import { PERCENT_FORMAT } from '../model/provenance.ts';
import { SCALES } from '../questions/scales.ts';
import type { Field } from '../sample/sample.ts';
import { isCurrency } from '../values/units.ts';
import { shorten } from '../wording.ts';
import { type DataEvidence, textValues } from './evidence.ts';

/** Words in the file, outside a column's name, that may say what its numbers are in. */
export interface Statement {
  text: string;
  /** Where they stand, and what they are, as evidence. */
  cited: string;
  /** Whether they are about this column alone. */
  isOwn: boolean;
}

const MOST_LABELS = 10;

/** In a format, `K` and `M` are scales, and `m` and `mm` are lengths. */
function spelledOut(word: string): string {
  return (!/^mm?$/.test(word) && SCALES.find(({ short }) => short.test(word.toLowerCase()))?.word) || word;
}

/** For each column, what its format, its header's comment and its row of units say; then the titles, a label that every row has, and the footers. */
export function statementsOn({ sample, columns, profile, provenance }: DataEvidence): (field: Field) => Statement[] {
  const statement = (place: string, text: string, isOwn = false): Statement => ({
    text,
    cited: `${place} says "${shorten(text, 80)}"`,
    isOwn,
  });
  const labels = columns.filter(({ stats: { texts } }) => texts?.values?.size === 1 && texts.count === profile.rows);
  const general = [
    ...sample.titles.map((text) => statement('a line above the header', text)),
    ...(profile.rows > 2 ? labels : [])
      .slice(0, MOST_LABELS)
      .map((column) => statement(`every row of ${column.name.trim()}`, textValues(column).join())),
    ...[...profile.footers, ...(provenance.footer ? [provenance.footer] : [])].map((text) =>
      statement('a line below the table', text),
    ),
  ];
  return ({ position, name }) => {
    const { units, comment, format = '' } = provenance.columns.get(name) ?? {};
    const unit = sample.units[position] || units;
    const isWord = /^\p{L}+$/u.test(format) && format !== PERCENT_FORMAT && !isCurrency(format);
    return [
      ...(isWord ? [{ ...statement(`the format of ${name.trim()}`, format, true), text: spelledOut(format) }] : []),
      ...(comment ? [statement(`the comment on ${name.trim()}`, comment, true)] : []),
      ...(unit ? [statement(`the row of units under ${name.trim()}`, unit, true)] : general),
    ];
  };
}
