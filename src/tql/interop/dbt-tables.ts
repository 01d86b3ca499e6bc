import { compareText } from '../collections.ts';
import { configOf, type Properties } from './dbt-tests.ts';
import { records, textOf, texts } from './resource.ts';

/** A model, one version of a model, a seed, a snapshot or a source's table. */
export interface DbtTable {
  name: string;
  aliases: string[];
  /** Its columns, tests and constraints. */
  node: Properties;
  enabled: unknown;
  isLatest: boolean;
  otherVersions: string[];
}

function plainTable(node: Properties, enabledAbove?: unknown): DbtTable {
  const { enabled = enabledAbove, alias, identifier } = configOf(node);
  const name = textOf(node.name) ?? '';
  return { name, aliases: texts([alias, identifier]), node, enabled, isLatest: true, otherVersions: [] };
}

/** The model's columns that a version includes, and its own, which take the place of any with the same name. */
function versionColumns(model: Properties, version: Properties): Properties[] {
  const listed = records(version.columns);
  const own = listed.filter(({ name }) => name !== undefined);
  const { include = 'all', exclude } = listed.find(({ name }) => name === undefined) ?? {};
  const isAll = typeof include === 'string' && /^(all|\*)$/i.test(include);
  const gone = [...texts(exclude), ...texts(own.map(({ name }) => name))];
  const isKept = (name = ''): boolean => (isAll || texts(include).includes(name)) && !gone.includes(name);
  return [...records(model.columns).filter(({ name }) => isKept(textOf(name))), ...own];
}

function greatest(versions: string[]): string | undefined {
  const areNumbers = versions.every((version) => Number.isFinite(Number(version)));
  return versions.toSorted(areNumbers ? (a, b) => Number(a) - Number(b) : compareText).at(-1);
}

/** The model's own name stands for its latest version, as it does in a `ref`. */
function versionsOf(model: Properties): DbtTable[] {
  const base = plainTable(model);
  const versions = records(model.versions);
  if (versions.length === 0) return [base];
  const ids = versions.map(({ v }) => textOf(v) ?? '');
  const latest = textOf(model.latest_version) ?? greatest(ids);
  const nameOf = (id: string): string => `${base.name}_v${id}`;
  return versions.map((version, at) => {
    const id = ids[at] ?? '';
    const tested = (version.data_tests ?? version.tests) ? version : model;
    const node = {
      columns: versionColumns(model, version),
      constraints: records(version.constraints).length > 0 ? version.constraints : model.constraints,
      tests: tested.tests,
      data_tests: tested.data_tests,
    };
    const { aliases, enabled } = plainTable(version, base.enabled);
    const isLatest = id === latest;
    return {
      name: nameOf(id),
      aliases: [
        ...aliases,
        ...texts(version.defined_in),
        `${base.name}.v${id}`,
        ...(isLatest ? [base.name, ...base.aliases] : []),
      ],
      node,
      enabled,
      isLatest,
      otherVersions: ids.filter((other) => other !== id).map(nameOf),
    };
  });
}

export function tablesIn(file: Properties): DbtTable[] {
  const sourced = records(file.sources).flatMap((source) =>
    records(source.tables).map((node) => {
      const table = plainTable(node, configOf(source).enabled);
      return { ...table, aliases: [...table.aliases, `${textOf(source.name)}.${table.name}`] };
    }),
  );
  const others = [file.seeds, file.snapshots].flatMap(records).map((node) => plainTable(node));
  return [...records(file.models).flatMap(versionsOf), ...others, ...sourced];
}
