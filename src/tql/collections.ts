export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, [T, ...T[]]> {
  const groups = new Map<K, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The first item for each key, in order. */
export function uniqueBy<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[] {
  return [...groupBy(items, keyOf).values()].map(([first]) => first);
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

/** The first items, without making the rest. */
export function take<T>(items: Iterable<T>, most: number): T[] {
  const taken: T[] = [];
  for (const item of items) if (taken.push(item) >= most) break;
  return taken;
}

/** 0, 1, 2 and so on, up to but without `length`. */
export function* upTo(length: number): Generator<number> {
  for (let position = 0; position < length; position++) yield position;
}

export function sameItems<T>(a: readonly T[], b: readonly T[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

export function sameInAnyOrder(a: readonly string[], b: readonly string[]): boolean {
  return sameItems(a.toSorted(), b.toSorted());
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** Orders by code unit, which unlike `localeCompare` is the same on every machine. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

/** The item at an index that the caller knows to be in range. */
export function itemAt<T>(items: ArrayLike<T>, index: number): T {
  const item = items[index];
  if (item === undefined) throw new RangeError(`index ${index} is outside a list of ${items.length}`);
  return item;
}

/** Undefined for text that is no JSON. */
export function parseJson(text: string | undefined): unknown {
  try {
    return JSON.parse(text ?? '');
  } catch {
    return undefined;
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Computes each key's result once. Past `most` keys, new ones are computed every time. */
export function memoised<T>(compute: (key: string) => T, most = Number.POSITIVE_INFINITY): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    if (known.has(key)) return known.get(key) as T;
    const result = compute(key);
    if (known.size < most) known.set(key, result);
    return result;
  };
}

/** Up to `most` items, at even distances. */
export function spaced<T>(items: readonly T[], most: number): T[] {
  const wanted = Math.min(items.length, most);
  return Array.from(upTo(wanted), (at) => itemAt(items, Math.floor(((at + 0.5) * items.length) / wanted)));
}
