import { groupBy } from '../collections.ts';
import type { TermSense } from '../formula/sense.ts';
import { phraseKey, type Term } from '../model/terms.ts';
import { isKnownUnit } from '../values/units.ts';
import type { ValueLink } from './cells.ts';
import { countsThings, partiesOf } from './fields.ts';
import type { Lexicon } from './lexicon.ts';
import { type FieldLink, LOOSE, linksTo } from './names.ts';
import { type Numeral, numeralAt } from './numerals.ts';
import { type Period, periodsAt } from './periods.ts';
import { BEFORE_BY, BEFORE_CHART, CUES, type Cue, GLUE, LIGHT_VERBS, NEUTRAL, ROW_NOUNS, TAGS } from './vocabulary.ts';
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
const COSTS = {
  glue: 0.3,
  term: 0.5,
  rows: 0.95,
  link: 1,
  task: 1.3,
  /** As much as a comparison with no column, so that `over 2023` is asked about. */
  overPeriod: 1.7,
  passedOver: 1.9,
  lastResort: 2.5,
  unknown: 20,
};
const LONGEST_PHRASE = 12;
const LONGEST_NAME = 7;
/** Columns that fit this nearly as well as the best are rivals. */
const RIVAL_MARGIN = 0.25;
const PARTIES = [/^(sender|payer)s?$/, /^(recipient|receiver|payee)s?$/];
const UNIT_WORDS = /^(times?|points?|stars?|degrees?|dollars?|euros?|bucks|old|long|tall|high|wide|deep)$/;

/** The best links, and those that come next, in case none of the best is of a type that its place allows. */
function tiers(links: readonly FieldLink[]): FieldLink[][] {
  const within = (all: readonly FieldLink[]): FieldLink[] =>
    all.filter(({ cost }) => cost <= (all[0]?.cost ?? 0) + (all[0]?.cost === 0 ? 0 : RIVAL_MARGIN));
  const best = within(links);
  return [best, within(links.slice(best.length))].filter(({ length }) => length > 0);
}

/** A run of a question's words. */
interface Phrase {
  from: number;
  to: number;
  typed: string;
  keys: string[];
  /** The keys as one text, by which the vocabulary is searched. Blank for a quoted text. */
  key: string;
  isQuoted: boolean;
  /** Whether it has only words such as `the` and `or`. */
  isCommon: boolean;
  /** Whether it has a capital that its place does not explain. */
  isName: boolean;
}

class Linker {
  readonly links: Link[] = [];
  private readonly words: Word[];
  /** Whether so many words have capitals that these say nothing. */
  private readonly isHeadline: boolean;
  private readonly terms: Map<string, Term[]>;

  constructor(
    private readonly lexicon: Lexicon,
    private readonly isTaskWord: (word: string) => boolean,
  ) {
    this.words = lexicon.words;
    const plain = this.words.slice(1).filter(({ key }) => GLUE.has(key) && /^\p{L}{2}/u.test(key));
    const capitals = plain.filter(({ text }) => /^\p{Lu}/u.test(text)).length;
    this.isHeadline = !/\p{Ll}/u.test(lexicon.question) || (capitals > 1 && capitals * 2 >= plain.length);
    this.terms = groupBy(lexicon.terms, ({ phrase }) => phraseKey(phrase));
    for (const from of this.words.keys()) {
      const numeral = numeralAt(this.words, from);
      if (numeral) this.add(from, numeral.end, COSTS.link, { kind: 'number', numeral });
      for (const period of periodsAt(this.words, from))
        this.add(from, period.to, COSTS.link, { kind: 'period', period });
      for (let to = from + 1; to <= Math.min(this.words.length, from + LONGEST_PHRASE); to++) {
        const phrase = this.phraseAt(from, to);
        if (phrase) this.linkPhrase(phrase);
      }
    }
  }

  private add(from: number, to: number, cost: number, meaning: Meaning): void {
    this.links.push({ from, to, cost, meaning });
  }

  private phraseAt(from: number, to: number): Phrase | undefined {
    const { lexicon } = this;
    const words = this.words.slice(from, to);
    const [first] = words;
    const isCut = [first, words.at(-1)].some((word) => word?.key === ',') && words.length > 1;
    if (!first || isCut || (words.length > 1 && words.some(({ isQuoted }) => isQuoted))) return undefined;
    const typed = first.isQuoted ? first.text : lexicon.question.slice(first.start, words.at(-1)?.end);
    const keys = first.isQuoted ? lexicon.keysOf(typed) : words.map(({ key }) => key);
    const opensSentence = from === 0 || /[.?!:]/.test(lexicon.question.slice(this.words[from - 1]?.end, first.start));
    const before = this.words[from - 1]?.key ?? '';
    const isPronounAsName =
      /^(us|it)$/.test(first.key) &&
      (before === 'the' || (/^(for|in|from)$/.test(before) && lexicon.cells.link(typed, true).length > 0));
    return {
      from,
      to,
      typed,
      keys,
      key: first.isQuoted ? '' : keys.join(' '),
      isQuoted: first.isQuoted,
      isCommon: !first.isQuoted && keys.every((key) => GLUE.has(key) || /^(no|or|and)$/.test(key)),
      isName: isPronounAsName || (!opensSentence && !this.isHeadline && /^\p{Lu}/u.test(typed) && typed !== 'I'),
    };
  }

  private linkPhrase(phrase: Phrase): void {
    const { from, to, typed, key } = phrase;
    // A merge can bring two spellings of one phrase. If they differ in meaning, they tie, and that is asked.
    for (const term of this.terms.get(phraseKey(typed)) ?? []) this.add(from, to, COSTS.term, this.termMeaning(term));
    const named = this.linkFields(phrase);
    const isHeld = this.linkValues(phrase);
    for (const cue of CUES.get(key) ?? [])
      if (!isHeld || !/^(sent|received)$/.test(cue.kind)) this.add(from, to, COSTS.link, cue);
    // A word that is a cell's text or a column's whole name is never passed over.
    const isMeaningful = isHeld || (named[0]?.cost === 0 && !phrase.isCommon);
    this.linkRows(phrase, named, isHeld);
    if (!isMeaningful) this.linkIdle(phrase);
    // What is sought may have signs in it, as `/blog` has.
    const isSought = /^(with|contain(s|ing)?)$/.test(this.words[from - 1]?.key ?? '') && /^\S+$/.test(typed);
    if (isSought && to - from > 1) this.add(from, to, COSTS.unknown, { kind: 'unknown' });
    if (to - from > 1) return;
    if (UNIT_WORDS.test(key) || isKnownUnit(typed) || isKnownUnit(typed.toUpperCase()))
      this.add(from, to, COSTS.link, { kind: 'unit' });
    if (this.isTaskWord(typed)) this.add(from, to, COSTS.task, { kind: 'task' });
    if (phrase.isQuoted) this.add(from, to, COSTS.passedOver, { kind: 'text' });
    else this.add(from, to, COSTS.unknown, { kind: 'unknown' });
  }

  private linkFields({ from, to, keys, key }: Phrase): FieldLink[] {
    const { lexicon } = this;
    // `Orders` are the rows, and no short name for `order_date`.
    const isRows = lexicon.rowLikeness(key) === 0;
    const said = keys.length <= LONGEST_NAME ? keys.filter((word) => word !== ',') : [];
    const named = lexicon.namer
      .link(said)
      .filter(({ field, cost, isLoose }) => !isRows || cost === 0 || (field.kind !== 'date' && !isLoose));
    for (const links of tiers(named)) this.add(from, to, COSTS.link + (links[0]?.cost ?? 0), { kind: 'field', links });

    const side = PARTIES.findIndex((nouns) => nouns.test(key));
    const party = side >= 0 && named.length === 0 && partiesOf(lexicon.fields)?.[side];
    if (party) this.add(from, to, COSTS.link, { kind: 'field', links: linksTo([party]) });
    // In `by number of cylinders` nothing is counted.
    const [, counted] = /^(?:number|no|num|#) of (.+)/.exec(key) ?? [];
    const [links = []] = counted && said.length > 0 ? tiers(lexicon.namer.link(counted.split(' '))) : [];
    if (links.length > 0 && links.every(({ field, isLoose }) => field.role === 'measure' && !isLoose))
      this.add(from, to, COSTS.lastResort, { kind: 'field', links });
    return named;
  }

  /** Gives whether some cell holds the phrase. A word as common as `a` or `will` counts only if it is written as a name. */
  private linkValues({ from, to, typed, key, isCommon, isName }: Phrase): boolean {
    const exact = this.lexicon.cells.link(typed, isCommon);
    const needsColumn = isCommon && !isName;
    const links = exact.length > 0 || to - from > 1 || isCommon ? exact : this.lexicon.cells.linkLoosely(key);
    const cost = needsColumn ? COSTS.lastResort : COSTS.link + (links.some(({ isLoose }) => isLoose) ? LOOSE : 0);
    if (links.length > 0) this.add(from, to, cost, { kind: 'value', links, needsColumn });
    return exact.length > 0 && !needsColumn;
  }

  private linkRows({ from, to, keys, key, isCommon }: Phrase, named: FieldLink[], isHeld: boolean): void {
    const { lexicon } = this;
    const isGeneric = ROW_NOUNS.has(singular(key));
    const isWhole = keys.every((word) => lexicon.rowLikeness(word) === 0) || lexicon.rowLikeness(keys.join('')) === 0;
    const isOtherwise = isHeld || named[0]?.cost === 0;
    const loosely =
      to - from > 1 || isOtherwise ? undefined : (lexicon.rowLikeness(key) ?? (isGeneric ? LOOSE : undefined));
    // In `deaths.csv`, the column `Deaths` is what is asked for.
    const isTally = named[0]?.cost === 0 && countsThings(named[0].field);
    const cost = isWhole ? Number(isTally) : loosely;
    const links = named.filter(({ field, isLoose }) => field.role === 'identifier' && !isLoose);
    if (cost !== undefined && key !== '' && !isCommon)
      this.add(from, to, COSTS.rows + cost, { kind: 'rows', links, isGeneric });
  }

  /** A word that is written as a name, as in `the US`, is not passed over either. */
  private linkIdle({ from, to, key, isName }: Phrase): void {
    const next = this.words[to]?.key ?? '';
    const isForLayout =
      (BEFORE_BY.has(key) && (/^(by|down|per)$/.test(next) || this.words[to + 1]?.key === 'wise')) ||
      (BEFORE_CHART.has(key) && CUES.get(next)?.[0]?.kind === 'chart');
    if (isForLayout || (NEUTRAL.has(key) && (!isName || to - from > 1)))
      this.add(from, to, COSTS.passedOver, { kind: 'glue' });
    if (key === 'over' && periodsAt(this.words, to + Number(next === 'the')).length > 0)
      this.add(from, to, COSTS.overPeriod, { kind: 'glue' });
    if (TAGS.has(singular(key))) this.add(from, to, COSTS.passedOver, { kind: 'tag' });
    if ((GLUE.has(key) && !isName) || (key === 'within' && !numeralAt(this.words, to)))
      this.add(from, to, COSTS.glue, { kind: 'glue' });
    if ((LIGHT_VERBS.has(key) && !isName) || this.lexicon.placeNames.includes(singular(key)))
      this.add(from, to, COSTS.passedOver, { kind: 'light' });
  }

  private termMeaning(term: Term): Meaning {
    const sense = this.lexicon.sense(term);
    if (sense.kind !== 'value') return { kind: 'term', term, sense };
    return { kind: 'field', term, links: linksTo([this.lexicon.fieldOf(term, sense.column)]) };
  }
}

function termOf({ meaning }: Link): Term | undefined {
  return 'term' in meaning ? meaning.term : undefined;
}

/**
 * Whether a link is ruled out by another, even where that one leads nowhere:
 *
 * 1. A term's words mean nothing else, though one that stands for an amount may still name the rows that are counted.
 * 2. Words such as `and over`, `no more than` or `this month` are not taken apart, since their parts say something else.
 * 3. `Fiscal year 2024` is a plain filter where a column has that name.
 */
function isShadowed(link: Link, other: Link): boolean {
  const { meaning } = other;
  const isInside = other.from <= link.from && link.to <= other.to;
  const isPart = isInside && link.to - link.from < other.to - other.from;
  if (isInside && termOf(other) && (isPart || !termOf(link)))
    return link.meaning.kind !== 'rows' || (meaning.kind === 'term' && meaning.sense.kind === 'condition');
  if (meaning.kind === 'bound' || meaning.kind === 'compare' || meaning.kind === 'period')
    return isPart && link.meaning.kind !== 'unknown';
  const isAround =
    link.from <= other.from && other.to < link.to && meaning.kind === 'field' && other.cost === COSTS.link;
  return isAround && link.meaning.kind === 'period' && /(fy|year) \d/.test(link.meaning.period.text);
}

/** Every meaning that each run of a question's words can have. */
export function linksOf(lexicon: Lexicon, isTaskWord: (word: string) => boolean = () => false): Link[] {
  const { links } = new Linker(lexicon, isTaskWord);
  const isNumberAt = (edge: 'from' | 'to', at: number): boolean =>
    links.some((link) => link[edge] === at && link.meaning.kind === 'number');
  const strong = links.filter(({ from, to, meaning }) => {
    const { kind } = meaning;
    if (meaning.kind === 'period') return meaning.period.isRelative;
    if (kind === 'bound') return isNumberAt('to', from) && !isNumberAt('from', to) && lexicon.words[to]?.key !== 'than';
    return kind === 'compare' ? isNumberAt('from', to) : kind === 'term' || kind === 'field';
  });
  return links.filter((link) => !strong.some((other) => isShadowed(link, other)));
}
