import { quoteText } from '../wording.ts';
import type { Field } from './fields.ts';
import { extent, isOneOf, type Predicate, subjectAfter, subjectBefore } from './predicate.ts';
import { type ItemOf, isLedBy, type Sentence } from './sentence.ts';

const NONE = /^(none|no|nil|nothing|without)$/i;

function blankness({ source }: Field, isBlank: boolean): Pick<Predicate, 'condition' | 'opposite'> {
  const [wanted, other] = isBlank ? ['IS NULL', 'IS NOT NULL'] : ['IS NOT NULL', 'IS NULL'];
  return { condition: () => `${source} ${wanted}`, opposite: `${source} ${other}` };
}

/** `email is missing`, or `null values in email`. */
export function blankPredicate(sentence: Sentence, at: number): Predicate | undefined {
  const item = sentence.free(at, 'blank');
  const after = item && subjectAfter(sentence, at, () => true, /^(values? ?)?(in|for)?( the| their)?( column)?$/);
  const subject = after ?? (item && subjectBefore(sentence, at, () => true));
  if (!subject) return undefined;
  sentence.take(item);
  return { ...extent(item, subject), ...blankness(sentence.pick(subject), true) };
}

/** The values that say there is none, as a formula writes them. */
function noneIn({ lexicon }: Sentence, field: Field): string[] {
  return field.role === 'measure'
    ? ['0']
    : (lexicon.cells.valuesOf(field) ?? []).filter((text) => NONE.test(text)).map(quoteText);
}

/** A column's name alone: that its flag is set, as in `smokers`, or that a row has any, as in `with a discount`. */
export function presencePredicate(sentence: Sentence, item: ItemOf<'field'>): Predicate | undefined {
  const { cells } = sentence.lexicon;
  const isFlag = (field: Field): boolean => cells.flagOf(field) !== undefined;
  if (item.links.some(({ field }) => isFlag(field))) {
    const field = sentence.pick(item, isFlag);
    const { yes = [] } = cells.flagOf(field) ?? {};
    return { ...extent(item), field, ...isOneOf(field.source, field.kind === 'number' ? yes : yes.map(quoteText)) };
  }
  const isDenied = sentence.free(item.at - 1, 'without') !== undefined;
  const mayLack = (field: Field): boolean =>
    isDenied ||
    field.mayBeBlank ||
    (field.role === 'measure' ? Number(field.least) <= 0 : noneIn(sentence, field).length > 0);
  if (!(isDenied || isLedBy(item, /^(with|has|have|had|having)$/)) || !item.links.some(({ field }) => mayLack(field)))
    return undefined;
  const field = sentence.pick(item, mayLack);
  const none = noneIn(sentence, field);
  if (none.length === 0) return { ...extent(item), ...blankness(field, false) };
  const { condition, opposite = '' } = isOneOf(field.source, none);
  const lacking = field.mayBeBlank ? `${condition()} OR ${field.source} IS NULL` : condition();
  return { ...extent(item), condition: () => opposite, opposite: lacking };
}
