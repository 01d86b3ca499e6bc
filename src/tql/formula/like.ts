/** Reads `%` as any run of characters and `_` as any one. A backslash takes the meaning from either, or from itself. */
function piecesOf(pattern: string): string[] {
  const pieces = [''];
  for (const [part] of pattern.matchAll(/\\[\\%_]|./gsu)) {
    const literal = part.replace(/^\\(?=.)/, '').replace(/[$()*+.?[\\\]^{|}]/, '\\$&');
    if (part === '%') pieces.push('');
    else pieces[pieces.length - 1] += part === '_' ? '.' : literal;
  }
  return pieces;
}

/** A test for `LIKE`, whatever the case. Each piece is taken at its first fit, so no pattern can make it backtrack. */
export function likeTest(pattern: string): (text: string) => boolean {
  const pieces = piecesOf(pattern);
  const searches = pieces.map(
    (piece, at) => new RegExp(`${at === 0 ? '^' : ''}${piece}${at === pieces.length - 1 ? '$' : ''}`, 'gisu'),
  );
  return (text) => {
    let from = 0;
    return searches.every((search) => {
      search.lastIndex = from;
      const isFound = search.test(text);
      from = search.lastIndex;
      return isFound;
    });
  };
}

/** A text as the part of a pattern that matches only itself. */
export function likeLiteral(text: string): string {
  return text.replace(/[\\%_]/g, '\\$&');
}
