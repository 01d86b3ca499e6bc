/** Splits `[a, b (c, d), "e, f"]` or `a, b`. A comma in brackets, in quotes or between digits does not split. */
export function parseList(text: string): string[] {
  const trimmed = text.trim();
  const body = trimmed.startsWith('[') && trimmed.endsWith(']') ? trimmed.slice(1, -1) : trimmed;
  const items: string[] = [];
  let start = 0;
  let depth = 0;
  let quote = '';
  for (let at = 0; at < body.length; at++) {
    const character = body.charAt(at);
    if (quote) quote = character === quote ? '' : quote;
    else if (character === '"' || (character === "'" && opensQuote(body, at))) quote = character;
    else if ('(['.includes(character)) depth++;
    else if (')]'.includes(character)) depth = Math.max(0, depth - 1);
    else if (character === ',' && depth === 0 && !/^\d,\d{3}/.test(body.slice(Math.max(0, at - 1), at + 4))) {
      items.push(body.slice(start, at));
      start = at + 1;
    }
  }
  return [...items, body.slice(start)].flatMap((item) => (item.trim() === '' ? [] : [unquote(item.trim())]));
}

/** An apostrophe, as in "user's", opens nothing. */
function opensQuote(text: string, at: number): boolean {
  return !/[\p{L}\p{N}]/u.test(text.charAt(at - 1));
}

function unquote(item: string): string {
  const inner = item.slice(1, -1);
  const isQuoted = item.length > 1 && item.startsWith('"') && item.endsWith('"');
  return isQuoted && !inner.replaceAll('""', '').includes('"') ? inner.replaceAll('""', '"') : item;
}

/** The inverse of {@link parseList}, without the outer brackets. Only items that need quotes get them. */
export function joinList(items: readonly string[]): string {
  const isPlain = (item: string): boolean => {
    const [first, second] = parseList(`[${item}, x]`);
    return first === item && second === 'x' && !item.startsWith('[');
  };
  return items.map((item) => (isPlain(item) ? item : `"${item.replaceAll('"', '""')}"`)).join(', ');
}

export function formatList(items: readonly string[]): string {
  return `[${joinList(items)}]`;
}
