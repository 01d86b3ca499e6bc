import { unique } from '../collections.ts';
import { isValueKind, type Kind, kindOf } from './kinds.ts';
import { largestGroup, share } from './sample.ts';
import { isHeadingWord } from './vocabulary.ts';

/**
 * What a cell above a column says of its record:
 * - `name`: it is of another type than the column, and so no data;
 * - `heading`: it is text that is written otherwise than the column's, or as names are;
 * - `familiar`: it is text that is like the column's;
 * - `value`: it is a value of the column's type.
 */
export type Vote = 'name' | 'heading' | 'none' | 'familiar' | 'value';

const NEARLY_ALL = 0.8;

/** Ways of writing text. The first that fits counts. */
const STYLES = {
  flag: /^(?:true|false|yes|no)$/i,
  twoCapitals: /^[A-Z]{2}$/,
  threeCapitals: /^[A-Z]{3}$/,
  dotted: /^\w+(?:[./]\w+){2,}$/,
  sentence: /^\S+\s+\S+\s.*[^\d\s][.!]$/s,
  identifier: /^\p{L}[\p{L}\d]*(?:_[\p{L}\d]+)+$|^\p{L}\p{Ll}+(?:\p{Lu}\p{Ll}*)+$/u,
  capitals: /^\p{Lu}\P{Ll}*$/u,
  capitalised: /^\p{Lu}/u,
  lower: /^\p{Ll}/u,
  other: /^/,
};
type Style = keyof typeof STYLES;

/** Names are seldom written in these. */
const STYLES_OF_DATA: Style[] = ['flag', 'twoCapitals', 'threeCapitals', 'dotted', 'sentence'];

/** Some cells of a column, from well below any header. */
export class Column {
  /** That of most of its cells, and otherwise text. */
  readonly kind: Kind;
  /** Those that hold anything. */
  readonly cells: string[];
  private readonly kinds: Kind[];
  private readonly shapes: string[] = [];
  private readonly styles: Style[] = [];

  constructor(all: readonly string[]) {
    const typed = all.map((text) => ({ text, kind: kindOf(text) })).filter(({ kind }) => kind !== 'blank');
    this.cells = typed.map(({ text }) => text);
    this.kinds = typed.map(({ kind }) => kind);
    const values = this.kinds.filter(isValueKind);
    this.kind = values.length >= 0.6 * typed.length ? (largestGroup(values)[0] ?? 'blank') : 'text';
    if (this.kind !== 'text') return;
    this.shapes = this.cells.map(shapeOf);
    this.styles = this.cells.map(styleOf);
  }

  /** `recurs` tells whether the same text stands further down. */
  vote(text: string, recurs: () => boolean): Vote {
    const kind = kindOf(text);
    if (kind === 'blank') return 'none';
    if (isValueKind(kind) && this.kinds.includes(kind)) return 'value';
    if (recurs()) return isHeadingWord(text) ? 'none' : 'familiar';
    if (isValueKind(this.kind)) return 'name';
    return this.voteByShape(text) ?? this.voteByStyle(text);
  }

  /** In a column of codes. One that begins with a number, or has several, is as good as a value. */
  private voteByShape(text: string): Vote | undefined {
    const shape = shared(this.shapes);
    if (!shape?.includes('9')) return undefined;
    if (shapeOf(text) === shape) return /^9|9.*9/.test(shape) ? 'value' : 'familiar';
    return /\d/.test(text) ? 'none' : 'name';
  }

  private voteByStyle(text: string): Vote {
    const own = styleOf(text);
    const usual = shared(this.styles);
    if (isHeadingWord(text) && !(this.cells.length > 1 && share(this.cells, isHeadingWord) > 0.5)) return 'heading';
    if (own === 'sentence' && this.cells.some((other) => /\s/.test(other))) return 'familiar';
    if (own === usual && this.cells.length > 1 && STYLES_OF_DATA.includes(own)) return 'familiar';
    if (own !== usual && (usual !== undefined || own === 'identifier')) return 'heading';
    const isOfCategories = this.cells.length > 0 && unique(this.cells).length * 3 <= this.cells.length;
    return isOfCategories ? 'heading' : 'none';
  }
}

/** What nearly all items are, if anything. */
function shared<T>(items: readonly T[]): T | undefined {
  const group = largestGroup(items);
  return group.length >= NEARLY_ALL * items.length ? group[0] : undefined;
}

/** `AB-123` and `X-4` are both `a-9`. */
function shapeOf(text: string): string {
  return text
    .slice(0, 100)
    .replace(/\p{L}+(?: \p{L}+)*/gu, 'a')
    .replace(/\d+/g, '9');
}

function styleOf(text: string): Style {
  const short = text.length > 100 ? text.slice(0, 50) + text.slice(-50) : text;
  return (Object.keys(STYLES) as Style[]).find((style) => STYLES[style].test(short)) ?? 'other';
}
