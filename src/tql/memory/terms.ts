import { groupBy, uniqueBy } from '../collections.ts';
import { TqlError, unlessRefused } from '../errors.ts';
import { parseFormula, parseRowExpression } from '../formula/parse.ts';
import { senseOf } from '../formula/sense.ts';
import { comparisonsIn, nodesOf } from '../formula/syntax.ts';
import { nameTokens, renameInFormula, tokenize } from '../formula/tokens.ts';
import { followsOrigin, MEMORY_PREFIX } from '../model/authorship.ts';
import { columnMatcher } from '../model/column-names.ts';
import type { Notes } from '../model/facets.ts';
import { upsert } from '../model/rows.ts';
import { phraseKey, withTerm } from '../model/terms.ts';
import type { Knowledge, KnownTerm } from './entry.ts';
import { columnsOf } from './likeness.ts';

/** Another trace's formula, with its columns as this one spells them. */
export function inOwnNames(formula: string, from: Knowledge, own: Knowledge): string {
  const renames = new Map([...columnsOf(from)].map(([key, { name }]) => [name, columnsOf(own).get(key)?.name ?? name]));
  return renameInFormula(formula, renames);
}

/** A formula with each name that some column spells in another way spelled as that column. */
export function respelled(formula: string, columns: readonly string[]): string {
  const match = columnMatcher(columns);
  const names = nameTokens(tokenize(formula)).map(({ value }) => [value, match(value) ?? value] as const);
  return renameInFormula(formula, new Map(names));
}

/** Equal for meanings that differ only in spacing, quoting of names, or the case of anything but a text. */
export function meaningKey(meaning: string): string {
  const tokens = unlessRefused(() => tokenize(meaning));
  return tokens?.map(({ kind, value }) => (kind === 'text' ? `'${value}'` : value.toLowerCase())).join(' ') ?? meaning;
}

export function areDistinctTerms(a: Knowledge, b: Knowledge, phrase: string): boolean {
  const denies = (one: Knowledge, other: Knowledge): boolean =>
    !!one.terms?.some(
      (term) => phraseKey(term.phrase) === phraseKey(phrase) && term.distinctFrom?.includes(other.trace),
    );
  return denies(a, b) || denies(b, a);
}

/** By phrase, the confirmed terms of other traces that make sense of this one's columns. */
export function termOffers(
  own: Knowledge,
  sources: readonly Knowledge[],
): Map<string, { from: Knowledge; value: KnownTerm }[]> {
  const names = own.columns.map(({ name }) => name);
  const offers = sources.flatMap((from) =>
    (from.terms ?? []).flatMap((term) => {
      const meaning = inOwnNames(term.meaning, from, own);
      const fits =
        term.confirmed && !areDistinctTerms(own, from, term.phrase) && unlessRefused(() => senseOf(meaning, names));
      return fits ? { from, value: { ...term, meaning } } : [];
    }),
  );
  return groupBy(
    uniqueBy(offers, ({ from, value }) => `${from.trace}\0${value.phrase}\0${value.meaning}`),
    ({ value }) => phraseKey(value.phrase),
  );
}

/** Whether a meaning has a text, or a number that a column must equal. A threshold, as in `units >= 4`, is no cell. */
export function quotesCells(meaning: string, columns: readonly string[]): boolean {
  const nodes = unlessRefused(() =>
    senseOf(meaning, columns).kind === 'formula'
      ? nodesOf(parseFormula(meaning, columns))
      : [parseRowExpression(meaning, columns)],
  );
  if (!nodes || tokenize(meaning).some(({ kind }) => kind === 'text')) return true;
  return comparisonsIn(...nodes).some(({ operator, left, right }) =>
    [left, right].some(({ kind }) => kind === 'text' || (kind !== 'column' && /^!?=$/.test(operator))),
  );
}

/** Takes and confirms what other traces offer for some phrases. They must agree on each. */
export function adoptTerms(notes: Notes, phrases: readonly string[], offers: ReturnType<typeof termOffers>): Notes {
  return phrases.reduce((next, phrase) => {
    const [first, rival] = uniqueBy(offers.get(phraseKey(phrase)) ?? [], ({ value }) => meaningKey(value.meaning));
    if (rival)
      throw new TqlError(
        'ambiguous',
        `traces disagree on "${phrase}"`,
        `choose one, as with --from ${rival.from.trace}`,
      );
    const source = MEMORY_PREFIX + first?.from.trace;
    return first ? withTerm(next, { ...first.value, source, confirmed: true, public: false }) : next;
  }, notes);
}

/** Confirms the terms and tasks that were recalled. */
export function confirmRecalledTasks(notes: Notes): Notes {
  return upsert(
    notes,
    'tasks',
    ...notes.tasks.rows.filter(followsOrigin).map((row) => ({ ...row, user_confirmed: 'true' })),
  );
}
