import { distance } from 'fastest-levenshtein';
import { groupBy, memoised, sum, unique } from '../collections.ts';
import { normalise, words } from '../wording.ts';
import { type Field, isDuration } from './fields.ts';
import { ABBREVIATIONS, CUES, GLUE, SYNONYMS, UNSPOKEN } from './vocabulary.ts';
import { root, singular, stem } from './words.ts';

/** A field that some words may name. The lower the cost, the better they fit. */
export interface FieldLink {
  field: Field;
  cost: number;
  /** Set if the fit is a guess. */
  isLoose: boolean;
}

/** From this cost on, a likeness of two words is a guess, and so is leaving out a word of a name. */
export const LOOSE = 0.4;
const NEAR = 0.15;
const LEFT_UNSPOKEN = 0.1;
const BY_DEFINITION = 0.3;
const MOST_LEFT_OUT = 2;
/** Words that more columns than this all have can name one only in full. */
const MOST_ALIKE = 200;

/** For fields that were found by something other than their names, and so fit equally well. */
export function linksTo(fields: readonly Field[], isLoose = false): FieldLink[] {
  return fields.map((field) => ({ field, cost: 0, isLoose }));
}

/** Those that tie with the first, of links in order of cost. */
export function bestOf(links: readonly FieldLink[]): FieldLink[] {
  return links.filter(({ cost }) => cost === links[0]?.cost);
}

function akin(list: string): (a: string, b: string) => boolean {
  const pairs = list.split('|').flatMap((group, id) =>
    group
      .trim()
      .split(' ')
      .map((word) => ({ id, word: stem(word) })),
  );
  const groups = groupBy(pairs, ({ word }) => word);
  return (a, b) => !!groups.get(stem(a))?.some(({ id }) => groups.get(stem(b))?.some((other) => other.id === id));
}

const isAbbreviation = akin(ABBREVIATIONS);
const isSynonym = akin(SYNONYMS);

export function isSlip(said: string, written: string): boolean {
  const sorted = (word: string): string => [...word].sort().join('');
  if (Math.min(said.length, written.length) < 6 || said[0] !== written[0] || /\d/.test(said)) return false;
  const edits = distance(said, written);
  return edits === 1 || (edits === 2 && sorted(said) === sorted(written));
}

/** The cost of taking one word for another, or undefined if they are not alike. */
export function likeness(said: string, written: string): number | undefined {
  const one = singular(said);
  const other = singular(written);
  if (one === other || said === `${written}es`) return 0;
  if (stem(said) === stem(written) || isAbbreviation(said, written)) return NEAR;
  const isCutShort = other.length >= 3 && other.length <= 5 && one.length >= other.length + 3 && one.startsWith(other);
  const isSkeleton = /^[^aeiouy\d]{3,4}$/.test(written) && said.replace(/(?<=.)[aeiouy]/g, '').startsWith(written);
  return isCutShort || isSkeleton || root(said) === root(written) || isSynonym(said, written) || isSlip(one, other)
    ? LOOSE
    : undefined;
}

/** Pairs each word that was said with another word of the name. Gives the cost of each pair, by the name's position. */
function pair(
  said: readonly string[],
  parts: readonly string[],
  like: typeof likeness,
): Map<number, number> | undefined {
  const paired = new Map<number, number>();
  for (const word of said) {
    const costs = parts.map((part, at) => (paired.has(at) ? undefined : like(word, part)) ?? Infinity);
    const least = Math.min(...costs);
    if (least < Infinity) paired.set(costs.indexOf(least), least);
    else if (!GLUE.has(word) || /^(is|are|was|were|ha(s|ve|d)|that|who|which)$/.test(word)) return undefined;
  }
  return paired;
}

/** Words that people add to a column's name, as in `job title` and `wait time`. */
const ADDED = /^(id|name|code|title|label|time)s?$/;
const QUALIFIER =
  /^(before|after|without|excluding|excl|including|incl|since|until|with|from|to|by|per|at|in|for|net)$/;

/** The part of a name or a definition that says what the thing is: `price` in `price before tax`. */
function headOf(parts: readonly string[]): readonly string[] {
  const end = parts.findIndex(
    (part, at) => at > 0 && (QUALIFIER.test(part) || /^(that|which|when|where|not)$/.test(part)),
  );
  const head = end < 0 ? parts : parts.slice(0, end);
  const of = head.indexOf('of');
  return of > 0 && head[0] === 'net' ? head.slice(0, of) : head;
}

/** `bmi` for `body mass index`. Of fewer than three words, initials say too little. */
function initialsOf(said: readonly string[]): string {
  const own = said.filter((word) => word !== 'of');
  return own.length > 2 && !own.some((word) => GLUE.has(word)) ? own.map((word) => word.charAt(0)).join('') : ' ';
}

/** Links words to the columns whose name or definition they give, wholly or in part. */
export class Namer {
  private readonly likenessTo = memoised((said) => memoised((written) => likeness(said, written)));
  private readonly joined: Map<string, Field[]>;
  /** Spares a wide table the pairing of every run of words with every name. */
  private readonly fieldsWith = memoised((word) =>
    this.fields.filter(({ parts, definitionParts }) =>
      [parts, definitionParts].some((all) => all.some((part) => this.like(word, part) !== undefined)),
    ),
  );

  constructor(
    private readonly fields: readonly Field[],
    /** Whether a word is one of the table's own name, which people leave out of a column's. */
    private readonly namesTable: (word: string) => boolean,
  ) {
    this.joined = groupBy(fields, ({ name }) => singular(normalise(name)));
  }

  /** Best first. */
  link(said: readonly string[]): FieldLink[] {
    const needed = said.filter((word, at) => !GLUE.has(word) && !(at > 0 && ADDED.test(word)));
    const [fewest = []] = needed.map(this.fieldsWith).sort((a, b) => a.length - b.length);
    const whole = [singular(said.join('')), initialsOf(said)].flatMap((key) => this.joined.get(key) ?? []);
    return unique([...whole, ...(fewest.length <= MOST_ALIKE ? fewest : [])])
      .flatMap((field) => this.byName(said, field) ?? this.byDefinition(said, field) ?? [])
      .sort((a, b) => a.cost - b.cost);
  }

  private readonly like = (said: string, written: string): number | undefined => {
    if (said === written) return 0;
    return /^\d/.test(written) ? undefined : this.likenessTo(said)(written);
  };

  private byName(said: readonly string[], field: Field): FieldLink | undefined {
    const { parts } = field;
    if (singular(said.join('')) === singular(normalise(field.name))) return { field, cost: 0, isLoose: false };
    const isUnspoken = (part: string): boolean =>
      UNSPOKEN.has(singular(part)) || /^\p{L}$/u.test(part) || this.namesTable(part);
    if (normalise(field.name) === initialsOf(said)) return { field, cost: LOOSE, isLoose: true };
    const isBounded = [said[0], said.at(-1)].every((word = '') => !GLUE.has(word) || parts.includes(word));
    const mayPair = isBounded && said.some((word) => !GLUE.has(word));
    const isTagged =
      said.length > 1 &&
      ADDED.test(said.at(-1) ?? '') &&
      (said.at(-1) !== 'time' || (field.role === 'measure' && isDuration(field))) &&
      !GLUE.has(said.at(-2) ?? '') &&
      !CUES.has(said.at(-2) ?? '');
    const paired = mayPair && (pair(said, parts, this.like) ?? (isTagged && pair(said.slice(0, -1), parts, this.like)));
    if (!paired) return undefined;
    const left = parts.filter((_, at) => !paired.has(at));
    const dropped = left.filter((part) => !isUnspoken(part));
    const head = headOf(parts);
    const nouns = [head.length - 1, head.findLastIndex((part) => !isUnspoken(part)), head.indexOf('of') - 1];
    const hasNoun = nouns.some((at) => paired.has(at));
    const isBesideHead = ![...paired.keys()].some((at) => at < head.length);
    const hidesCue =
      /^(number|num|no|count|total)$/.test(said[0] ?? '') &&
      dropped.length > 0 &&
      (said.length === 1 || !/^(num|no|count|total)/.test(parts[0] ?? ''));
    if (hidesCue || dropped.length > MOST_LEFT_OUT || (isBesideHead && dropped.length > 0)) return undefined;
    const costs = [
      ...paired.values(),
      ...left.map((part) => (isUnspoken(part) ? LEFT_UNSPOKEN : LOOSE)),
      hasNoun || dropped.length === 0 ? 0 : LOOSE,
      LEFT_UNSPOKEN * (said.length - paired.size),
    ];
    return { field, cost: sum(costs), isLoose: [...paired.values()].includes(LOOSE) || dropped.length > 0 };
  }

  /** One of the words must be in the definition's head, so that `Revenue after fees` is no name for the fees. */
  private byDefinition(said: readonly string[], field: Field): FieldLink | undefined {
    if (field.definition === '' || [said[0], said.at(-1)].some((word = '') => GLUE.has(word))) return undefined;
    const parts = field.definitionParts;
    const head = headOf(words(field.definition.split(/[,.;:(]/, 1)[0] ?? '').split(' '));
    const isNear = (a: string, b: string): number | undefined => ((this.like(a, b) ?? LOOSE) < LOOSE ? 0 : undefined);
    const paired = pair(said, parts, isNear);
    if (!paired || ![...paired.keys()].some((at) => at < head.length && !GLUE.has(parts[at] ?? ''))) return undefined;
    return { field, cost: BY_DEFINITION, isLoose: !field.isDefinitionConfirmed };
  }
}
