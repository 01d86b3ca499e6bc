/** A 53-bit hash of part of a text. It decides where stored tables are cut, so its values must never change. */
export function hashText(text: string, start = 0, end = text.length): number {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    low = Math.imul(low ^ code, 0x01000193);
    high = Math.imul(high ^ code, 0x5bd1e995);
    high ^= high >>> 15;
  }
  low = Math.imul(low ^ (low >>> 16), 0x85ebca6b) ^ high;
  high = Math.imul(high ^ (low >>> 13), 0xc2b2ae35);
  return (high >>> 11) * 0x1_0000_0000 + (low >>> 0);
}

/** Eight hex digits that name a conflict or a question on the command line. */
export function shortId(...parts: unknown[]): string {
  return (hashText(JSON.stringify(parts)) >>> 0).toString(16).padStart(8, '0');
}
