import { unique } from '../collections.ts';
import { isConfirmed, isInferred } from '../model/authorship.ts';
import type { Effect } from '../model/effects.ts';
import type { Row } from '../model/facets.ts';
import type { QuestionEntry } from '../model/question.ts';
import { formatParts, readingOf } from '../model/structure.ts';
import type { DateOrder } from '../values/calendar.ts';
import {
  BOTH_MARKS,
  DECIMAL_COMMA,
  DECIMAL_POINT,
  EITHER_MARK,
  IDENTIFIER,
  MISSING,
  NEGATIVE,
  YEARS_FROM,
} from '../values/reading.ts';

const USUAL_PATTERNS: Record<DateOrder, string> = { dmy: 'DD/MM/YYYY', mdy: 'MM/DD/YYYY', ymd: 'YY/MM/DD' };

/** A longer list of texts that stand for no value stays in its question's effect. */
const MOST_LISTED = 6;

function patternIn(order: DateOrder, stated: string): string {
  const choices = stated.replace('inconsistent: ', '').split(/ or | and /);
  const swapped = stated.replace(/(DD|MM)(\W?)(DD|MM)(?=\2Y)/, '$3$2$1');
  return [...choices, swapped].find((format) => readingOf({ format }).order === order) ?? USUAL_PATTERNS[order];
}

function fieldsFor(effect: Effect | undefined, parts: string[]): Row | undefined {
  const format = (...all: string[]): Row => ({ format: unique(all).join('; ') });
  const without = (...starts: string[]): string[] =>
    parts.filter((part) => !starts.some((start) => part.startsWith(start)));
  switch (effect?.kind) {
    case 'order':
      return format(patternIn(effect.order, parts[0] ?? ''), ...parts.slice(1));
    case 'text':
      return { dataType: 'string', ...format(...parts.filter((part) => part.startsWith(MISSING))) };
    case 'years':
      return format(...without(YEARS_FROM), YEARS_FROM + effect.first);
    case 'dates':
      return {
        dataType: effect.count === 'spreadsheet serial' ? 'date' : 'datetime',
        ...format(effect.count, ...without(IDENTIFIER)),
      };
    case 'negative':
      return format(...without(NEGATIVE), NEGATIVE + effect.side);
    case 'decimal': {
      const rest = without(EITHER_MARK, DECIMAL_COMMA, DECIMAL_POINT, BOTH_MARKS);
      const marks = effect.mark === 'both' ? [...parts, BOTH_MARKS] : [`decimal ${effect.mark}`, ...rest];
      return { dataType: 'decimal', ...format(...marks) };
    }
    case 'missing': {
      const values = effect.values.length > MOST_LISTED ? [] : effect.values.filter((text) => !/; |[\r\n]/.test(text));
      return values.length > 0
        ? { nullAllowed: 'true', ...format(...parts, ...values.map((text) => MISSING + text)) }
        : undefined;
    }
    default:
      return undefined;
  }
}

/** What is left of a row without what a former answer wrote into it. Other effects are overwritten by their rivals. */
function undone(row: Row | undefined, { type, cause }: QuestionEntry, former: Effect | undefined): Row | undefined {
  const without = (gone: string[]): string =>
    formatParts(row)
      .filter((part) => !gone.includes(part))
      .join('; ');
  // A symbol is listed by inference too, as it is no number.
  if (former?.kind === 'missing' && !cause.startsWith('sentinel.symbol'))
    return { format: without(former.values.map((text) => MISSING + text)) };
  if (former?.kind === 'dates') return { dataType: 'decimal', format: without([former.count]) };
  // With no type, `ask` infers one for the occasion.
  const dataType = type === 'identifier_as_number' ? 'integer' : '';
  return former?.kind === 'text' ? { dataType, format: without([IDENTIFIER]) } : undefined;
}

/** What an answer says about a column's row of `@structure`, if anything, in the place of what a former one said. */
export function structureFields(
  row: Row | undefined,
  question: QuestionEntry,
  effect: Effect | undefined,
  former?: Effect,
): Row | undefined {
  const isIdentifier = question.type === 'identifier_as_number' && /^identifier/i.test(question.response);
  const left = undone(row, question, former);
  const fields = isIdentifier
    ? { dataType: 'string', format: IDENTIFIER }
    : fieldsFor(effect, formatParts(left ?? row));
  // An inferred range was measured under the old reading, and a person's row would never be measured again.
  const range: Row = isInferred(row) && !isConfirmed(row) ? { minValue: '', maxValue: '' } : {};
  return (fields ?? left) && { ...range, ...left, ...fields };
}
