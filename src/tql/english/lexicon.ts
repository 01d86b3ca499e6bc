import { within } from '../errors.ts';
import { fileStem } from '../file-names.ts';
import { senseOf, type TermSense } from '../formula/sense.ts';
import { type Term, termsIn } from '../model/terms.ts';
import type { Version } from '../table/version.ts';
import { Cells } from './cells.ts';
import { computedField, type Field, fieldsOf, partsOf } from './fields.ts';
import { LOOSE, likeness, Namer } from './names.ts';
import { EVENTS, GLUE, UNSPOKEN } from './vocabulary.ts';
import { root, singular, splitWords, stem, type Word } from './words.ts';

/** Everything in one table that the words of one question can be linked to. */
export class Lexicon {
  readonly words: Word[];
  readonly fields: Field[];
  readonly terms: Term[];
  readonly namer: Namer;
  readonly cells: Cells;
  /** The words of the table's name, and of its key's. */
  readonly rowNames: string[];
  /** The words of its folders' names, which may say what all its rows are about. */
  readonly placeNames: string[];
  private readonly columns: readonly string[];

  constructor(
    readonly question: string,
    { table, notes }: Version,
    tableName: string,
  ) {
    this.columns = table.columns;
    this.words = splitWords(question);
    this.fields = fieldsOf(table.columns, notes);
    this.terms = termsIn(notes);
    const own = partsOf(fileStem(tableName));
    this.placeNames = partsOf(tableName.replace(/[^/]*$/, ''))
      .filter((part) => part.length > 2)
      .map(singular);
    const key = this.fields.find(({ isKey, role }) => isKey && role === 'identifier')?.parts ?? [];
    // In `sales_and_refunds`, neither word names all the rows.
    const names = own.some((part) => /^(and|or|vs|by|per)$/.test(part)) ? key : [...own, ...key];
    this.rowNames = names.filter((part) => !GLUE.has(part) && !UNSPOKEN.has(part) && /^\p{L}{3}/u.test(part));
    this.namer = new Namer(this.fields, (word) => this.rowNames.some((name) => root(name) === root(word)));
    this.cells = new Cells(table, this.fields, this.words);
  }

  /** Whether the rows are amounts, as sales and transfers are. */
  get isOfEvents(): boolean {
    return this.rowNames.some((noun) => EVENTS.has(singular(noun)));
  }

  keysOf(text: string): string[] {
    return splitWords(text).map(({ key }) => key);
  }

  /** The cost of taking a word for a name of the rows. */
  rowLikeness(word: string): number | undefined {
    const costs = this.rowNames.flatMap((name) => likeness(word, name) ?? (root(name) === stem(word) ? LOOSE : []));
    return costs.length > 0 ? Math.min(...costs) : undefined;
  }

  /** Refused, with the term's name, if it no longer fits the table. */
  sense({ phrase, meaning }: Term): TermSense {
    return within(`the term "${phrase}"`, () => senseOf(meaning, this.columns));
  }

  fieldOf({ phrase, meaning }: Term, column: string | undefined): Field {
    return this.fields.find(({ name }) => name === column) ?? computedField(phrase, meaning);
  }
}
