import { withoutExtension } from '../file-names.ts';
import { few, nearest, words } from '../wording.ts';
import type { TableUse } from './outline.ts';
import { foldName, queryError, typedName } from './text.ts';

/** A table that a query names. Without a revision, it is as the working files have it. */
export interface TraceName {
  trace: string;
  revision?: string;
}

/** A trace's path and each shorter end of it, with and without the extension. */
function formsOf(trace: string): string[] {
  const folders = trace.normalize().split('/');
  return folders.flatMap((_, from) => [withoutExtension(folders.slice(from).join('/')), folders.slice(from).join('/')]);
}

/** From the strictest. By the last, `sales_2024` names `Sales 2024.csv`, and `data.sales` names `data/sales.csv`. */
const SPELLINGS: ((name: string) => string)[] = [
  (name) => name,
  (name) => name.toLowerCase(),
  (name) => words(name.toLowerCase()),
];

/** Unlike on the command line, the start of a name is no match: a query would then read a table that it never named. */
function tracesNamed(text: string, traces: readonly string[]): string[] {
  const typed = text.normalize();
  const whole = traces.filter((trace) => formsOf(trace).slice(0, 2).includes(typed));
  const found = SPELLINGS.map((spell) =>
    traces.filter((trace) => formsOf(trace).some((form) => spell(form) === spell(typed))),
  );
  return (
    [...(typed.includes('/') || traces.includes(typed) ? [whole] : []), ...found].find(({ length }) => length > 0) ?? []
  );
}

/** The shortest way to name a trace in a query. */
export function shortName(trace: string, traces: readonly string[]): string {
  const forms = formsOf(trace)
    .flatMap((form) => [words(form.toLowerCase()).replaceAll(' ', '_'), form])
    .sort((a, b) => typedName(a).length - typedName(b).length);
  return typedName(forms.find((form) => tracesNamed(form, traces).join('\0') === trace) ?? trace);
}

/** The trace and the revision that a table's name stands for, as in `sales` or `"sales@HEAD~1"`. */
export function traceNamed(
  query: string,
  { parts, at }: Pick<TableUse, 'parts' | 'at'>,
  traces: readonly string[],
): TraceName {
  const text = parts.join('.');
  const [, stem = text, revision] = tracesNamed(text, traces).length > 0 ? [] : (/^(.+?)@([^@]+)$/s.exec(text) ?? []);
  const found = parts.length > 2 ? [] : tracesNamed(stem, traces);
  const short = (some: readonly string[]): string[] => some.map((trace) => shortName(trace, traces));
  if (found[0] !== undefined && found.length === 1) return { trace: found[0], revision };
  if (found.length > 1)
    throw queryError(query, at, `"${stem}" could be several traces`, `name one of ${few(short(found), 6)}`);
  const stems = traces.map((trace) => formsOf(trace).at(-2) ?? trace);
  const close = traces[stems.indexOf(nearest(withoutExtension(stem), stems) ?? '')];
  const choices =
    traces.length > 0
      ? `a query reads only traces: ${few(short(traces.slice(0, 11)), 10)}`
      : 'there are none yet: `tqlstore commit .`';
  throw queryError(query, at, `no trace "${stem}"`, close ? `did you mean ${short([close])}?` : choices);
}

/** The trace of some uses whose names differ at most in case, which DuckDB takes for one table. */
export function traceNamedBy(
  query: string,
  [first, ...others]: [TableUse, ...TableUse[]],
  traces: readonly string[],
): TraceName {
  const name = traceNamed(query, first, traces);
  const rival = others.find((use) => JSON.stringify(traceNamed(query, use, traces)) !== JSON.stringify(name));
  if (!rival) return name;
  throw queryError(
    query,
    rival.at,
    'only case tells this name from that of another table',
    'give one of them its extension',
  );
}

/** What a query calls a table's columns: their names without edge spaces, and with a number where only case tells two apart. */
export function columnsInSql(columns: readonly string[]): string[] {
  const trimmed = columns.map((name) => name.replaceAll('\0', ' ').trim() || 'column');
  const written = new Set(trimmed.map(foldName));
  const taken = new Set<string>();
  return trimmed.map((stem) => {
    let name = stem;
    for (let repeat = 2; taken.has(foldName(name)) || (name !== stem && written.has(foldName(name))); repeat++)
      name = `${stem}_${repeat}`;
    taken.add(foldName(name));
    return name;
  });
}
