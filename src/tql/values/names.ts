// The names of months and weekdays.

const ENGLISH_MONTHS = 'january february march april may june july august september october november december';
const ENGLISH_WEEKDAYS = 'monday tuesday wednesday thursday friday saturday sunday';

/** Croatian is absent, since its `listopad` is October and that of Polish and Czech is November. */
export const LANGUAGES = 'de de-AT fr es it pt nl sv da nb fi pl cs sk hu ro tr ru uk el id'.split(' ');

/** A month or a weekday from 1, by every beginning of its names that is long enough; 0 where two begin alike. */
class Names {
  private readonly whole = new Map<string, number>();
  private readonly begun = new Map<string, number>();

  add(name: string, position: number): void {
    const key = folded(name);
    const put = (map: Map<string, number>, text: string): unknown =>
      map.set(text, (map.get(text) ?? position) === position ? position : 0);
    put(this.whole, key);
    for (let length = 3; length < key.length; length++) put(this.begun, key.slice(0, length));
  }

  find(word: string): number | undefined {
    const key = folded(word);
    return this.whole.get(key) ?? this.begun.get(key);
  }
}

function folded(word: string): string {
  const lower = word.toLowerCase();
  return /^[a-z]*$/.test(lower)
    ? lower
    : lower
        .normalize('NFD')
        .replace(/[\p{M}.]/gu, '')
        .replace('ı', 'i');
}

function english(list: string): Names {
  const names = new Names();
  for (const [index, name] of list.split(' ').entries()) names.add(name, index + 1);
  return names;
}

/** Asking `Intl` for every language takes about 50 ms, so it waits for a word that English does not have. */
function fromIntl(part: 'month' | 'weekday', dates: number[], besideDay: Intl.DateTimeFormatOptions[]): () => Names {
  let names: Names | undefined;
  return () => {
    if (names) return names;
    names = new Names();
    for (const language of LANGUAGES) {
      for (const options of [{ [part]: 'long' }, { [part]: 'short' }, ...besideDay]) {
        const format = new Intl.DateTimeFormat(language, { ...options, timeZone: 'UTC' });
        for (const [index, date] of dates.entries())
          names.add(format.formatToParts(date).find(({ type }) => type === part)?.value ?? '', index + 1);
      }
    }
    return names;
  };
}

const months = english(ENGLISH_MONTHS);
const weekdays = english(ENGLISH_WEEKDAYS);
// Many languages decline a name beside a day.
const otherMonths = fromIntl(
  'month',
  Array.from({ length: 12 }, (_, month) => Date.UTC(2001, month, 1)),
  [
    { day: 'numeric', month: 'long' },
    { day: 'numeric', month: 'short' },
  ],
);
const otherWeekdays = fromIntl(
  'weekday',
  Array.from({ length: 7 }, (_, day) => Date.UTC(2001, 0, day + 1)),
  [{ weekday: 'long', day: 'numeric', month: 'long', year: 'numeric' }],
);

/** From 1, or 0 for a word that is no month. */
export function englishMonth(word: string): number {
  return months.find(word) ?? 0;
}

export function monthNumber(word: string): number {
  // German spreadsheets write a March that `Intl` does not have.
  return englishMonth(word) || (folded(word) === 'mrz' ? 3 : (otherMonths().find(word) ?? 0));
}

export function isWeekday(word: string): boolean {
  return (weekdays.find(word) ?? otherWeekdays().find(word)) !== undefined;
}
