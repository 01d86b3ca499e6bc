import { groupBy } from '../collections.ts';
import type { TermSense } from '../formula/sense.ts';
import { phraseKey, type Term } from '../model/terms.ts';
import { isKnownUnit } from '../values/units.ts';
import type { ValueLink } from './cells.ts';
import type { Lexicon } from './lexicon.ts';
import { type FieldLink, LOOSE } from './names.ts';
import { type Numeral, numeralAt } from './numerals.ts';
import { type Period, periodsAt } from './periods.ts';
import { CUES, type Cue, GLUE, LIGHT_VERBS, NEUTRAL, ROW_NOUNS } from './vocabulary.ts';
import { singular, type Word } from './words.ts';

/** What some words may stand for. */
export type Meaning =
  | Cue
  | { kind: 'field'; links: FieldLink[]; term?: Term }
  /** With `needsColumn`, it is so common a word that it is a value only beside its column's name. */
  | { kind: 'value'; links: ValueLink[]; needsColumn: boolean }
  | { kind: 'number'; numeral: Numeral }
  | { kind: 'period'; period: Period }
  | { kind: 'term'; term: Term; sense: Exclude<TermSense, { kind: 'value' }> }
  /** The rows, with any identifiers that the word names as well. */
  | { kind: 'rows'; links: FieldLink[]; isGeneric: boolean }
  | { kind: 'text' | 'unit' | 'task' | 'glue' | 'light' | 'unknown' };

/** A meaning of the words from one position up to another. Of the ways through a question, the cheapest is tried first. */
export interface Link {
  from: number;
  to: number;
  cost: number;
  meaning: Meaning;
}

/** Most links cost one however many words they take, so that longer ones win. To pass over a word costs more. */
const COSTS = { glue: 0.3, term: 0.5, rows: 0.95, link: 1, task: 1.3, passedOver: 1.9, lastResort: 2.5, unknown: 20 };
const LONGEST_PHRASE = 12;
const LONGEST_NAME = 7;
/** Columns that fit this nearly as well as the best are rivals. */
const RIVAL_MARGIN = 0.25;
const UNIT_WORDS = /^(times?|points?|stars?|dollars?|euros?|bucks|old|long|tall|high|wide|deep)$/;

/** The best links, and those that come next, in case none of the best is of a type that its place allows. */
function tiers(links: readonly FieldLink[]): FieldLink[][] {
  const within = (all: readonly FieldLink[]): FieldLink[] =>
    all.filter(({ cost }) => cost <= (all[0]?.cost ?? 0) + (all[0]?.cost === 0 ? 0 : RIVAL_MARGIN));
  const best = within(links);
  return [best, within(links.slice(best.length))].filter(({ length }) => length > 0);
}

const isIdentifier = ({ field, isLoose }: FieldLink): boolean => field.role === 'identifier' && !isLoose;

class Linker {
  readonly links: Link[] = [];
  private readonly words: Word[];
  private readonly terms: Map<string, Term[]>;

  constructor(
    private readonly lexicon: Lexicon,
    private readonly isTaskWord: (word: string) => boolean,
  ) {
    this.words = lexicon.words;
    this.terms = groupBy(lexicon.terms, ({ phrase }) => phraseKey(phrase));
    for (const from of this.words.keys()) {
      const numeral = numeralAt(this.words, from);
      if (numeral) this.add(from, numeral.end, COSTS.link, { kind: 'number', numeral });
      for (const period of periodsAt(this.words, from))
        this.add(from, period.to, COSTS.link, { kind: 'period', period });
      for (let to = from + 1; to <= Math.min(this.words.length, from + LONGEST_PHRASE); to++) this.linkPhrase(from, to);
    }
  }

  private add(from: number, to: number, cost: number, meaning: Meaning): void {
    this.links.push({ from, to, cost, meaning });
  }

  private linkPhrase(from: number, to: number): void {
    const { lexicon } = this;
    const words = this.words.slice(from, to);
    const [first] = words;
    if (!first || (words.length > 1 && words.some(({ isQuoted }) => isQuoted))) return;
    const add = (cost: number, meaning: Meaning): void => this.add(from, to, cost, meaning);
    const typed = first.isQuoted ? first.text : lexicon.question.slice(first.start, words.at(-1)?.end);
    const keys = first.isQuoted ? lexicon.keysOf(typed) : words.map(({ key }) => key);
    const phrase = first.isQuoted ? '' : keys.join(' ');
    const isPunctuated = [first, words.at(-1)].some((word) => word?.key === ',');

    // A merge can bring two spellings of one phrase. If they differ in meaning, they tie, and that is asked.
    for (const term of (!isPunctuated && this.terms.get(phraseKey(typed))) || [])
      add(COSTS.term, this.termMeaning(term));
    for (const cue of CUES.get(phrase) ?? []) add(COSTS.link, cue);
    const named =
      keys.length <= LONGEST_NAME && !isPunctuated ? lexicon.namer.link(keys.filter((key) => key !== ',')) : [];
    for (const links of tiers(named)) add(COSTS.link + (links[0]?.cost ?? 0), { kind: 'field', links });

    const isCommon =
      !first.isQuoted && keys.every((key) => GLUE.has(key) || key === 'no' || key === 'or' || key === 'and');
    const exact = isPunctuated ? [] : lexicon.cells.link(typed, isCommon);
    // `A` or `IN` in the middle of a sentence is no article and no preposition.
    const isShouted = from > 0 && /^\p{Lu}+$/u.test(typed) && typed !== 'I' && /\p{Ll}/u.test(lexicon.question);
    const needsColumn = isCommon && !(isShouted && exact.some(({ text }) => text === typed));
    const values = exact.length > 0 || words.length > 1 || isCommon ? exact : lexicon.cells.linkLoosely(first.key);
    const valueCost = needsColumn ? COSTS.lastResort : COSTS.link + (values.some(({ isLoose }) => isLoose) ? LOOSE : 0);
    if (values.length > 0) add(valueCost, { kind: 'value', links: values, needsColumn });

    // A word that is a cell's text or a column's whole name is never passed over.
    const isHeld = exact.length > 0 && !needsColumn;
    const isMeaningful = isHeld || named[0]?.cost === 0;
    if (NEUTRAL.has(phrase) && (!isMeaningful || isCommon)) add(COSTS.passedOver, { kind: 'glue' });
    const [, counted] = /^(?:number|no|num|#) of (.+)/.exec(phrase) ?? [];
    const quantities = counted ? (tiers(lexicon.namer.link(counted.split(' ')))[0] ?? []) : [];
    if (quantities.length > 0 && quantities.every(({ field, isLoose }) => field.role === 'measure' && !isLoose))
      add(COSTS.lastResort, { kind: 'field', links: quantities });
    if (
      words.length > 1 &&
      (keys.every((key) => lexicon.rowLikeness(key) === 0) || lexicon.rowLikeness(keys.join('')) === 0)
    )
      add(COSTS.rows, { kind: 'rows', links: named.filter(isIdentifier), isGeneric: false });
    if (words.length > 1) return;
    if (GLUE.has(phrase) && !isHeld) add(COSTS.glue, { kind: 'glue' });
    if ((LIGHT_VERBS.has(phrase) || lexicon.placeNames.includes(singular(phrase))) && !isMeaningful)
      add(COSTS.passedOver, { kind: 'light' });
    if (UNIT_WORDS.test(phrase) || isKnownUnit(typed) || isKnownUnit(typed.toUpperCase()))
      add(COSTS.link, { kind: 'unit' });
    if (first.isQuoted) add(COSTS.passedOver, { kind: 'text' });
    else if (!isCommon) add(COSTS.lastResort + COSTS.unknown, { kind: 'unknown' });
    if (this.isTaskWord(first.key)) add(COSTS.task, { kind: 'task' });
    const rowCost =
      lexicon.rowLikeness(phrase) ?? (ROW_NOUNS.has(singular(phrase)) && !isMeaningful ? LOOSE : undefined);
    if (rowCost !== undefined && !isCommon && (rowCost === 0 || !isHeld))
      add(COSTS.rows + rowCost, {
        kind: 'rows',
        links: named.filter(isIdentifier),
        isGeneric: ROW_NOUNS.has(singular(phrase)),
      });
  }

  private termMeaning(term: Term): Meaning {
    const sense = this.lexicon.sense(term);
    if (sense.kind !== 'value') return { kind: 'term', term, sense };
    return {
      kind: 'field',
      term,
      links: [{ field: this.lexicon.fieldOf(term, sense.column), cost: 0, isLoose: false }],
    };
  }
}

/** A term's words mean nothing else, though one that stands for an amount may still name the rows that are counted. */
function isShadowed(link: Link, other: Link): boolean {
  const isInside =
    other.from <= link.from &&
    link.to <= other.to &&
    !('term' in link.meaning && link.meaning.term && link.to - link.from === other.to - other.from);
  const { meaning } = other;
  if (isInside && 'term' in meaning && meaning.term)
    return link.meaning.kind !== 'rows' || (meaning.kind === 'term' && meaning.sense.kind === 'condition');
  // `fiscal year 2024` is a plain filter where a column has that name.
  const isAround =
    link.from <= other.from && other.to < link.to && meaning.kind === 'field' && other.cost === COSTS.link;
  return isAround && link.meaning.kind === 'period' && /(fy|year) \d/.test(link.meaning.period.text);
}

/** Every meaning that each run of a question's words can have. */
export function linksOf(lexicon: Lexicon, isTaskWord: (word: string) => boolean = () => false): Link[] {
  const { links } = new Linker(lexicon, isTaskWord);
  const strong = links.filter(({ meaning }) => meaning.kind === 'term' || meaning.kind === 'field');
  return links.filter((link) => !strong.some((other) => isShadowed(link, other)));
}

/** A way through all the words. */
export interface Path {
  cost: number;
  links: Link[];
}

const MOST_PATHS = 200;

/** The cheapest ways from the first word to the last, in order. */
export function pathsThrough(links: readonly Link[], length: number): Path[] {
  interface Step {
    cost: number;
    link?: Link;
    before?: Step;
  }
  const reached: Step[][] = [[{ cost: 0 }]];
  for (let to = 1; to <= length; to++) {
    const steps = links
      .filter((link) => link.to === to)
      .flatMap((link) => (reached[link.from] ?? []).map((before) => ({ cost: before.cost + link.cost, link, before })));
    reached.push(steps.sort((a, b) => a.cost - b.cost).slice(0, MOST_PATHS));
  }
  const unwind = (step: Step | undefined): Link[] => (step?.link ? [...unwind(step.before), step.link] : []);
  return (reached[length] ?? []).map((step) => ({ cost: step.cost, links: unwind(step) }));
}
