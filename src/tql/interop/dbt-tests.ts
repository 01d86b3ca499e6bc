import { isRecord } from '../collections.ts';
import { shorten } from '../wording.ts';
import { textOf } from './resource.ts';

/** A node of a dbt file. */
export type Properties = Record<string, unknown>;

/** A data test or a constraint, however it was written. */
export interface Test {
  name: string;
  /** Its arguments and its configuration together. */
  settings: Properties;
}

function recordOf(value: unknown): Properties {
  return isRecord(value) ? value : {};
}

/** A node's own properties, under those of its `config`. */
export function configOf(node: Properties): Properties {
  return { ...node, ...recordOf(node.config) };
}

function readTest(test: unknown, inherited: Properties): Test[] {
  const written = typeof test === 'string' ? { [test]: {} } : recordOf(test);
  const named = textOf(written.test_name);
  const [name, body] = named ? [named, written] : (Object.entries(written)[0] ?? []);
  if (name === undefined) return [];
  // A `config` that was indented too little stands beside the test's name.
  const own = { ...configOf(written), ...configOf(recordOf(body)) };
  return [{ name: name.replace(/^dbt\./, ''), settings: { ...inherited, ...own, ...recordOf(own.arguments) } }];
}

/** The constraints and tests of a column or a table. `inherited` is what its project sets for tests. */
export function testsOf(node: Properties, inherited: Properties): Test[] {
  const constraints = [node.constraints].flat().filter(isRecord);
  return [
    ...constraints.map((settings) => ({ name: textOf(settings.type)?.toLowerCase() ?? '', settings })),
    ...[node.tests, node.data_tests].flat().flatMap((test) => readTest(test, inherited)),
  ];
}

/** Why a node may not run, if there is a reason. Jinja is not evaluated, so only a plain `true` enables it. */
export function whyDisabled(enabled: unknown): string | undefined {
  const text = textOf(enabled) ?? 'true';
  if (/^(true|yes|on)$/i.test(text)) return undefined;
  return /^(false|no|off)$/i.test(text) ? 'is disabled' : `is enabled only by ${shorten(text)}`;
}

/** Why a test may pass although some row breaks it, if there is a reason. */
export function whyLenient({ settings }: Test): string | undefined {
  const disabled = whyDisabled(settings.enabled);
  if (disabled) return `it ${disabled}`;
  const [where, severity, errorIf, failCalc] = ['where', 'severity', 'error_if', 'fail_calc'].map((name) =>
    textOf(settings[name])?.trim(),
  );
  if (where) return `it holds only where ${shorten(where)}`;
  if (severity && severity.toLowerCase() !== 'error') return `its severity is ${shorten(severity)}`;
  if (errorIf && !/^((!=|<>|>) *0|>= *1)$/.test(errorIf))
    return `it fails only if the count of failures is ${shorten(errorIf)}`;
  if (failCalc && failCalc.toLowerCase() !== 'count(*)') return `it counts failures as ${shorten(failCalc)}`;
  return textOf(settings.limit) === '0' ? 'its limit is 0' : undefined;
}

/** What `dbt_project.yml` sets for the tests of a properties file, given the folders between the two. */
export function projectSettings(project: unknown, folders: readonly string[]): Properties {
  const { name, data_tests: dataTests, tests } = recordOf(project);
  let level = recordOf(dataTests ?? tests);
  const levels = [level];
  // The first folder, such as `models`, is no part of a test's name.
  for (const step of [textOf(name) ?? '', ...folders.slice(1)]) {
    level = recordOf(level[step]);
    levels.push(level);
  }
  const settings = levels.flatMap(Object.entries).filter(([, value]) => !isRecord(value));
  return Object.fromEntries(settings.map(([key, value]) => [key.replace(/^\+/, ''), value]));
}
