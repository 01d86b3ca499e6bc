import { uniqueBy } from '../collections.ts';
import { WORD_MEANING } from '../model/cause.ts';
import type { Term } from '../model/terms.ts';
import { few } from '../wording.ts';
import type { Clock } from './calendar.ts';
import type { Choose } from './choices.ts';
import type { Field } from './fields.ts';
import type { Lexicon } from './lexicon.ts';
import type { Meaning } from './links.ts';
import { bestOf, type FieldLink, linksTo } from './names.ts';
import type { Path } from './paths.ts';

/** Words of a question with the one meaning that they have on a path. */
export type Item = Meaning & {
  /** Its position among the items. */
  at: number;
  /** As it was typed, without quotes. */
  text: string;
  /** The words before it that link to nothing, such as `of the`. */
  lead: string[];
};

export type ItemOf<Kind extends Item['kind']> = Item & { kind: Kind };

/** Thrown where the grammar has no place for an item. It is no `Error`, since most paths end so and none needs a stack. */
export class Unread {
  constructor(
    readonly item: Item | undefined,
    /** What follows the item's words in a message. Without it, there is nothing to say but that it was not read. */
    readonly why?: string,
  ) {}
}

/** Whether a word such as `score` only rounds off the noun before it, or leads up to the next, as in `a score of 4`. */
function isBesideNoun({ links }: Path, at: number): boolean {
  if (links[at]?.meaning.kind !== 'tag') return false;
  const before = links[at - 1]?.meaning.kind ?? '';
  const next = links.slice(at + 1).find(({ meaning }) => meaning.kind !== 'glue')?.meaning;
  const isNamed = next?.kind === 'field' && next.links.some(({ field }) => field.role !== 'identifier');
  const isLeading = isNamed || /^(value|number|compare|money|term|task)$/.test(next?.kind ?? '');
  return /^(field|value|blank|term|task|number)$/.test(before) || (isLeading && !/^(by|each)$/.test(before));
}

/** Added to a path's cost for what is possible, but less usual than another reading of the same words. */
export const PENALTIES = {
  listedGroup: 0.3,
  unnamedMeasure: 0.5,
  sumAsCount: 0.6,
  unnamedSubject: 0.7,
  groupAfterVerb: 1,
  verbAsValue: 1,
};

/** The most columns that a word may stand for, each with an answer of its own. */
export const MOST_RIVALS = 4;

/** One path through a question, of which the grammar takes item after item until none is left. */
export class Sentence {
  readonly items: Item[] = [];
  readonly doubts: string[] = [];
  readonly terms: Term[] = [];
  /** The fields that have a part in the formula. */
  readonly fields = new Set<Field>();
  penalty = 0;
  /** Whether the words name no column to measure. */
  isImplied = false;
  /** Whether a sender or a recipient is named. */
  hasParty = false;
  /** The label whose values are counted, if they are. */
  counted: Field | undefined;
  readonly choose: Choose;
  private readonly taken = new Set<Item>();

  constructor(
    path: Path,
    readonly lexicon: Lexicon,
    readonly clock: Clock,
  ) {
    this.choose = clock.choose;
    let lead: string[] = [];
    for (const [at, { from, to, meaning }] of path.links.entries()) {
      const words = lexicon.words.slice(from, to);
      const text = words[0]?.isQuoted ? words[0].text : lexicon.question.slice(words[0]?.start, words.at(-1)?.end);
      if (meaning.kind === 'light') this.doubts.push(`"${text}" was taken to hold for every row`);
      if (meaning.kind === 'glue' || meaning.kind === 'light' || isBesideNoun(path, at))
        lead.push(words.map(({ key }) => key).join(' '));
      else {
        this.items.push({ ...meaning, at: this.items.length, text, lead });
        lead = [];
      }
    }
  }

  /** The item at a position, if it is of one of these kinds, whether or not it is taken. */
  item<Kind extends Item['kind']>(at: number, ...kinds: Kind[]): ItemOf<Kind> | undefined {
    const item = this.items[at];
    return item && kinds.some((kind) => kind === item.kind) ? (item as ItemOf<Kind>) : undefined;
  }

  /** The same, if it is not taken. */
  free<Kind extends Item['kind']>(at: number, ...kinds: Kind[]): ItemOf<Kind> | undefined {
    const item = this.item(at, ...kinds);
    return item && !this.taken.has(item) ? item : undefined;
  }

  allFree<Kind extends Item['kind']>(...kinds: Kind[]): ItemOf<Kind>[] {
    return this.items.flatMap(({ at }) => this.free(at, ...kinds) ?? []);
  }

  get left(): Item[] {
    return this.items.filter((item) => !this.taken.has(item));
  }

  take(...items: (Item | undefined)[]): void {
    for (const item of items) {
      if (item) this.taken.add(item);
      if (item && 'term' in item && item.term) this.terms.push(item.term);
    }
  }

  /** Takes an item for the field that it names among those that fit its place. Several are a choice. */
  pick(item: ItemOf<'field'>, fits: (field: Field) => boolean = () => true): Field {
    this.take(item);
    return this.among(
      item,
      item.links.filter(({ field }) => fits(field)),
    );
  }

  among(item: Item, links: readonly FieldLink[], phrase = item.text): Field {
    const rivals = uniqueBy(links, ({ field }) => field);
    const source = this.meaningOf(
      item,
      rivals.map(({ field }) => [field.name.trim(), field.source]),
      phrase,
    );
    const { field, isLoose } = rivals.find((link) => link.field.source === source) ?? {};
    if (!field) throw new Unread(item);
    if (isLoose && rivals.length === 1)
      this.doubts.push(
        `"${item.text}" was ${item.kind === 'field' ? 'read as' : 'taken to be about'} ${field.name.trim()}`,
      );
    this.fields.add(field);
    return field;
  }

  /** Which of several meanings a phrase has. The answer becomes a term, unless `cause` says otherwise. */
  meaningOf(item: Item, options: [string, string][], phrase = item.text, cause = WORD_MEANING): string {
    const labels = few(
      options.map(([label]) => label),
      6,
    );
    if (options.length === 0) throw new Unread(item);
    if (options.length > MOST_RIVALS) throw new Unread(item, `could be any of ${labels}`);
    const subject = phrase.toLowerCase().replace(/\s+/g, ' ');
    return this.choose({
      cause,
      subject,
      question: `What does "${subject}" mean?`,
      evidence: `it fits ${labels}`,
      options,
    });
  }

  canBeFlag(item: Item): boolean {
    return canBe(item, (field) => this.lexicon.cells.flagOf(field) !== undefined);
  }

  mayNameRows(item: Item | undefined): boolean {
    return item !== undefined && this.lexicon.rowLikeness(item.text.toLowerCase()) !== undefined;
  }

  /** The columns that an adjective such as `older` can be about. */
  hinted(hint: string | undefined): FieldLink[] {
    const { fields, namer } = this.lexicon;
    if (hint === 'date') return linksTo(fields.filter(({ kind, role }) => kind === 'date' || role === 'year'));
    return hint ? bestOf(namer.link([hint]).filter(({ field }) => field.kind === 'number')) : [];
  }
}

export function canBe(item: Item | undefined, fits: (field: Field) => boolean): item is ItemOf<'field'> {
  return item?.kind === 'field' && item.links.some(({ field }) => fits(field));
}

export function isLedBy({ lead }: Item, words: RegExp): boolean {
  return lead.some((word) => words.test(word));
}

/** Whether a word such as `orders` names no column but `order_id`, and so is rather about the things than their numbers. */
export function isShortForId({ links }: ItemOf<'field'>): boolean {
  return links.every(({ field, cost }) => field.role === 'identifier' && cost > 0);
}
