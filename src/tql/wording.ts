import { distance } from 'fastest-levenshtein';
import { TqlError } from './errors.ts';

export function thousands(value: number | string): string {
  return String(value).replace(/^-?\d+/, (digits) => digits.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** `1 row`, `1,200 rows`. */
export function count(amount: number, noun: string): string {
  return `${thousands(amount)} ${noun}${amount === 1 ? '' : 's'}`;
}

/** The first few names of a list that may be long. */
export function few(names: readonly string[], most = 4): string {
  if (names.length <= most) return names.join(', ');
  return `${names.slice(0, most - 1).join(', ')} and ${names.length - most + 1} more`;
}

export function shorten(text: string, most = 60): string {
  return text.length <= most ? text : `${text.slice(0, most - 1)}…`;
}

/** The words of a name or a sentence: `AmountUSD`, `amount_usd` and `Amount (USD)` all give `amount usd`. */
export function words(text: string): string {
  if (/^[a-z\d_ ]*$/.test(text)) return text.replace(/[_ ]+/g, ' ').trim();
  return text
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}\p{Sc}%#]+/gu, ' ')
    .trim();
}

/** A text with case, spacing and punctuation taken out, for telling whether two are the same. */
export function normalise(text: string): string {
  return words(text).replaceAll(' ', '');
}

/** The known name that was most likely meant, if any is close. */
export function nearest(name: string, known: readonly string[]): string | undefined {
  const typed = name.toLowerCase().slice(0, 200);
  let best: string | undefined;
  let least = Math.max(2, Math.floor(typed.length / 3)) + 1;
  for (const candidate of known) {
    const edits = distance(typed, candidate.toLowerCase().slice(0, 200));
    if (edits >= least) continue;
    best = candidate;
    least = edits;
  }
  const isPart = (candidate: string): boolean =>
    candidate.toLowerCase().includes(typed) ||
    words(candidate)
      .split(' ')
      .some((word) => word.length > 3 && distance(word, typed) === 1);
  return best ?? (typed.length > 2 ? known.find(isPart) : undefined);
}

export function unknownName(kind: string, name: string, known: readonly string[]): TqlError {
  const close = nearest(name, known);
  const choices = known.length > 0 ? `choose from: ${few(known, 12)}` : 'there are none yet';
  return new TqlError('not_found', `no ${kind} "${shorten(name)}"`, close ? `did you mean "${close}"?` : choices);
}

/** A text in single quotes, as formulas and effects write one. */
export function quoteText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** Control characters and direction overrides, shown instead of obeyed. */
export function visible(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0);
    return code < 32 ? String.fromCharCode(0x2400 + code) : `\\u${code.toString(16).padStart(4, '0')}`;
  });
}
