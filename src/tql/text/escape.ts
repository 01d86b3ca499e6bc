// The `tql` tool splits rows at every pipe, trims cells and knows no escapes. Numeric character references keep its
// columns intact and let us read the exact text back.
const UNSAFE = /[|\p{Cc}\p{Cs}\u2028\u2029]|^\s|\s$|&(?=#(?:\d{1,7}|[xX][\da-fA-F]{1,6});)/gu;
const REFERENCE = /&#(?:(\d{1,7})|[xX]([\da-fA-F]{1,6}));/g;

export function escapeCell(text: string): string {
  return text.replace(UNSAFE, (character) => `&#${character.codePointAt(0)};`);
}

/** For the notes, which only people and tqlstore read: a pipe is written as Markdown writes it. */
export function escapeNote(text: string): string {
  return escapeCell(text).replaceAll('&#124;', '\\|');
}

export function unescapeCell(text: string): string {
  return text.replaceAll('\\|', '|').replace(REFERENCE, (whole, decimal?: string, hex?: string) => {
    const code = decimal ? Number(decimal) : Number.parseInt(hex ?? '', 16);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}
