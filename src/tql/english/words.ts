/** A word, a number, a date, a sign or a quoted text of a question. */
export interface Word {
  /** As it was typed, without its quotes. */
  text: string;
  /** In small letters, without accents. */
  key: string;
  start: number;
  end: number;
  isQuoted: boolean;
}

const LETTER = String.raw`[\p{L}\p{N}\p{M}]`;
/** A quoted text is bounded, so that quotes which never close cost no more than other text. */
const PARTS = new RegExp(
  [
    String.raw`["“]([^"”]{1,200})["”]|(?<!${LETTER})(?:['‘](.{1,200}?)['’](?!${LETTER})|\x60([^\x60]{1,200})\x60)`,
    String.raw`\d{1,4}[-/.]\d\d?[-/.]\d{1,4}(?:[T ]\d\d?:\d\d(?::\d\d)?(?:Z|[-+]\d\d:\d\d)?)?(?!\d)|\d{4}-[01]\d(?!\d)`,
    String.raw`(?:(?<!${LETTER})[-−]?\.?)?\d+(?:[,.:]\d+)*${LETTER}*`,
    String.raw`${LETTER}+?(?=n['’]t\b)|n['’]t\b|(?<=${LETTER})['’](?:s|d|ve|re|ll|m)\b`,
    String.raw`${LETTER}+(?:[+#]+|-(?![\s-]*${LETTER})|(?<=\b\p{Lu})-(?!${LETTER}))?`,
    String.raw`(?<=\d) ?[-–] ?(?=\d)|[<>!=]=|<>|[^\s.?!;:()[\]{}'"“”‘’\x60_–—-]`,
  ].join('|'),
  'giu',
);

const SPELLED_OUT: [RegExp, string][] = [
  [/^n['’]t$/, 'not'],
  [/^['’]\w+$/, 'is'],
  [/^ ?[-–] ?$/, 'to'],
];

export function folded(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
}

export function splitWords(question: string): Word[] {
  return Array.from(question.matchAll(PARTS), ({ 0: whole, 1: double, 2: single, 3: ticked, index }) => {
    const quoted = double ?? single ?? ticked;
    const text = quoted ?? whole;
    const key = folded(text);
    return {
      text,
      key: (quoted === undefined && SPELLED_OUT.find(([written]) => written.test(key))?.[1]) || key,
      start: index,
      end: index + whole.length,
      isQuoted: quoted !== undefined,
    };
  });
}

const IRREGULAR = new Map(Object.entries({ people: 'person', children: 'child', men: 'man', women: 'woman' }));

export function singular(word: string): string {
  const plain = word.replace(/(?<=..)ies$/, 'y').replace(/(?<=ss|us|x|ch|sh)es$|(?<=.[^su])s$/, '');
  // Both `movies` and `movie` then end in y.
  return IRREGULAR.get(word) ?? plain.replace(/(?<=...)ie$/, 'y').replace(/(?<=..us)e$/, '');
}

/** The same for `ship`, `ships`, `shipped` and `shipping`. */
export function stem(word: string): string {
  return singular(word)
    .replace(/(?<=..)ied$/, 'y')
    .replace(/(?<=...)(ing|ed|e)$|(?<=^[aeiou].e)d$/, '')
    .replace(/(?<=..)(\p{L})\1$/u, '$1');
}

/** The same for `operating` and `operational`, and at times for words that are not akin. */
export function root(word: string): string {
  return stem(singular(word).replace(/(?<=.{4})(ional|ion|ment|ance|ence|ancy|ency|al|er|or|ee|ly|ive|ity)$/, ''));
}
