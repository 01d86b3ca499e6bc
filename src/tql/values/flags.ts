/** False and true as spreadsheets write them, in the commonest languages. */
const WORDS: readonly (readonly [no: string, yes: string])[] = [
  ['false', 'true'],
  ['falsch', 'wahr'],
  ['faux', 'vrai'],
  ['falso', 'verdadero'],
  ['falso', 'vero'],
  ['falso', 'verdadeiro'],
  ['onwaar', 'waar'],
];
const FLAGS = new Map(WORDS.flatMap((pair) => pair.map((word, isTrue) => [word, isTrue === 1] as const)));

export function flagOf(text: string): boolean | undefined {
  return FLAGS.get(text.trim().toLowerCase());
}

/** The opposite of a flag, in its language and its case, if the word leaves no doubt of the language. */
export function oppositeFlag(text: string): string | undefined {
  const word = text.toLowerCase();
  const [pair, rival] = WORDS.filter((each) => each.includes(word));
  const opposite = rival ? undefined : pair?.find((each) => each !== word);
  if (!opposite || text === word) return opposite;
  return text === text.toUpperCase() ? opposite.toUpperCase() : opposite.replace(/^./, (first) => first.toUpperCase());
}
