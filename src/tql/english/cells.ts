import { memoised } from '../collections.ts';
import type { Table } from '../table/table.ts';
import type { Flags } from '../values/reading.ts';
import type { Field } from './fields.ts';
import { isSlip } from './names.ts';
import { folded, root, singular, stem, type Word } from './words.ts';

/** A text that a column holds, and that some words may name. */
export interface ValueLink {
  field: Field;
  text: string;
  isLoose: boolean;
}

/** Of a column with more values than this, only those that the question may spell are kept. */
const FEW_VALUES = 300;
const LONGEST_VALUE = 200;
const MOST_REMEMBERED = 50_000;
const PLAIN_START = /^[a-z\d]{2}/i;
const YES = /^(yes|y|true|t|1)$/i;
const NO = /^(no|n|false|f|0)$/i;
const CALENDAR_NAMES =
  /^((janu|febru)ary|march|april|june|july|august|(septem|octo|novem|decem)ber|(mon|tues|wednes|thurs|fri|satur|sun)day)$/;
const SEXES = [
  ['m', 'male', 'man', 'boy'],
  ['f', 'female', 'woman', 'girl'],
];

/** Equal for texts that differ in case, spaces, punctuation or a plural. Signs count, so that `B`, `B+` and `B-` differ. */
function valueKey(text: string): string {
  return singular(folded(text).replace(/(?!-$|(?<=\d)\.\d|^-\d)[^\p{L}\p{N}+#<>]/gu, ''));
}

function beginning(text: string): string {
  return PLAIN_START.test(text) ? text.slice(0, 2).toLowerCase() : valueKey(text).slice(0, 2);
}

/** The texts of a table's columns, as far as one question can need them. The rows are read once. */
export class Cells {
  private read: Map<Field, { counts: Map<string, number>; isWhole: boolean }> | undefined;
  private keyed: Map<string, { field: Field; text: string; rows: number }[]> | undefined;

  constructor(
    private readonly table: Table,
    private readonly fields: readonly Field[],
    private readonly words: readonly Word[],
  ) {}

  /** In each column, the text as it was typed, or else the commonest spelling of each that differs in more than case. */
  link(typed: string, isExact: boolean): ValueLink[] {
    const key = valueKey(typed);
    const isSame = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();
    // A sign beside a word, as in `!= North`, has a meaning of its own, and `a B` is not `AB`.
    const isLiteral =
      isExact || /^[^\p{L}\p{N}]|\s[^\p{L}\p{N}]+$/u.test(typed) || (key.length < 4 && /\s/.test(typed));
    const found = ((key && this.byKey().get(key)) || []).filter(({ text }) => !isLiteral || isSame(text, typed));
    const links = found.filter(({ field, text }) => {
      const rivals = found.filter((other) => other.field === field).map((other) => other.text);
      const closest = rivals.find((other) => other === typed) ?? rivals.find((other) => isSame(other, typed));
      return text === (closest ?? rivals.find((other) => isSame(other, text)));
    });
    return links.map(({ field, text }) => ({ field, text, isLoose: false }));
  }

  /** Another form of a single word, among the values of columns that have few. */
  linkLoosely(word: string): ValueLink[] {
    const sex = SEXES.find((names) => names.includes(singular(word)));
    return this.fields.flatMap((field) =>
      (this.valuesOf(field) ?? []).flatMap((text): ValueLink[] => {
        const value = folded(text);
        if (sex?.includes(value) && field.parts.some((part) => /^(sex|gender)$/.test(part)))
          return [{ field, text, isLoose: false }];
        if (CALENDAR_NAMES.test(singular(word)) && value.length > 2 && word.startsWith(value))
          return [{ field, text, isLoose: false }];
        const isLong = Math.min(word.length, value.length) > 5 && word.slice(0, 4) === value.slice(0, 4);
        const isAkin =
          (word.length > 3 && stem(word) === stem(value)) ||
          (isLong && (root(word) === root(value) || isSlip(word, value)));
        return isAkin ? [{ field, text, isLoose: true }] : [];
      }),
    );
  }

  /** Undefined for a column that has many. */
  valuesOf(field: Field): string[] | undefined {
    const seen = this.survey().get(field);
    return seen?.isWhole ? [...seen.counts.keys()] : undefined;
  }

  /** Whether a column with few values is known to have each once. */
  isUnique(field: Field): boolean {
    const seen = this.survey().get(field);
    return !!seen?.isWhole && [...seen.counts.values()].every((rows) => rows === 1);
  }

  /** For a column that says yes or no, how it spells each. */
  flagOf(field: Field): Flags | undefined {
    if (field.kind === 'number')
      return field.least === '0' && field.greatest === '1' && field.isWhole ? { yes: ['1'], no: ['0'] } : undefined;
    const values = field.kind === 'text' ? (this.valuesOf(field) ?? []) : [];
    const yes = values.filter((text) => field.flags?.yes.includes(text) ?? YES.test(text));
    const no = values.filter((text) => field.flags?.no.includes(text) ?? NO.test(text));
    return yes.length > 0 && yes.length + no.length === values.length ? { yes, no } : undefined;
  }

  private byKey(): NonNullable<Cells['keyed']> {
    if (this.keyed) return this.keyed;
    this.keyed = new Map();
    for (const [field, { counts }] of this.survey()) {
      for (const [text, rows] of [...counts].sort((a, b) => b[1] - a[1])) {
        const key = valueKey(text);
        this.keyed.set(key, [...(this.keyed.get(key) ?? []), { field, text, rows }]);
      }
    }
    return this.keyed;
  }

  private survey(): NonNullable<Cells['read']> {
    if (this.read) return this.read;
    const bare = (text: string): string => folded(text).replace(/[^\p{L}\p{N}]/gu, '');
    const said = bare(this.words.map(({ text }) => text).join(''));
    const beginnings = new Set(
      this.words.flatMap(({ text }, at) => [valueKey(text), text + (this.words[at + 1]?.text ?? '')].map(beginning)),
    );
    const isSpelled = memoised((text) => said.includes(singular(bare(text)).replace(/y$/, '')), MOST_REMEMBERED);
    const mayBegin = memoised(
      (start) => !PLAIN_START.test(start) || beginnings.has(start.toLowerCase()),
      MOST_REMEMBERED,
    );
    const isSaid = (text: string): boolean =>
      mayBegin(text.slice(0, 2)) && text.length <= LONGEST_VALUE && beginnings.has(beginning(text)) && isSpelled(text);
    const columns = this.fields.flatMap((field, position) =>
      field.kind === 'text' ? { field, position, counts: new Map<string, number>(), isWhole: true } : [],
    );
    for (const cells of columns.length > 0 ? this.table.rows() : []) {
      for (const column of columns) {
        const text = (cells[column.position] ?? '').trim();
        if (text === '' || (!column.isWhole && !isSaid(text))) continue;
        const rows = column.counts.get(text) ?? 0;
        if (rows === 0) column.isWhole &&= column.counts.size < FEW_VALUES && text.length <= LONGEST_VALUE;
        if (column.isWhole || isSaid(text)) column.counts.set(text, rows + 1);
      }
    }
    this.read = new Map(columns.map((column) => [column.field, column]));
    return this.read;
  }
}
