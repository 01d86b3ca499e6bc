import { fileStem } from '../file-names.ts';
import type { Notes } from '../model/facets.ts';
import { keyColumns } from '../model/key.ts';
import { few, words } from '../wording.ts';
import { type DbtTable, tablesIn } from './dbt-tables.ts';
import { type Properties, type Test, testsOf, whyDisabled, whyLenient } from './dbt-tests.ts';
import { type Field, fieldsOf, NO_SUCH_RULE, type Resource, records, textOf, texts, USUAL_FLAGS } from './resource.ts';

/** Each spelling is a type's whole name, without its size. */
const SQL_TYPES: [ours: string, theirs: string, spellings: RegExp][] = [
  [
    'integer',
    'integer',
    /^(u?(big|small|tiny|medium|huge|byte)?int(eger|\d+)?|(big|small)?serial\d?|long)( unsigned)?$/,
  ],
  ['decimal', 'numeric', /^((big)?(numeric|decimal)|number|dec|float\d*|double( precision)?|real)( unsigned)?$/],
  [
    'datetime',
    'timestamp',
    /^(timestamp(_?[ln]?tz)?( with(out)?( local)? time zone)?|(small)?datetime(2|64|offset)?)$/,
  ],
  ['time', 'time', /^time(tz| with(out)? time zone)?$/],
  ['date', 'date', /^date$/],
  ['boolean', 'boolean', /^bool(ean)?$/],
  ['string', 'text', /^((n|bp)?(var)?char(acter)?2?( varying)?|(n|ci|tiny|medium|long)?text|string|uuid)$/],
];

/** Types whose values are no one number or date, whatever a few cells may look like. */
const COMPOUND_TYPES =
  /[[<]|\barray\b|range$|^(interval|point|struct|record|map|list|object|variant|super|jsonb?|geo(graphy|metry))\b/;

/** What a properties file takes from the project around it. */
export interface DbtProject {
  docBlock(name: string): string;
  testSettings(): Properties;
}

/** The `{% docs name %}` blocks of a Markdown file. */
export function readDocBlocks(markdown: string): [name: string, text: string][] {
  return markdown.split(/\{%-?\s*enddocs\s*-?%\}/).flatMap((part): [string, string][] => {
    const opening = /\{%-?\s*docs\s+(\w+)\s*-?%\}/.exec(part);
    return opening ? [[opening[1] ?? '', part.slice(opening.index + opening[0].length).trim()]] : [];
  });
}

/** Renders the little Jinja that descriptions use. Nothing is evaluated, and anything else stays as it is. */
function render(text: string, docBlock: (name: string) => string): string {
  const jinja =
    /\{% raw %\}(.*?)\{% endraw %\}|\{\{ '(\{[{%#])' \}\}|\{\{-?\s*doc\(\s*(?:['"]\w+['"]\s*,\s*)?['"](\w+)['"]\s*\)\s*-?\}\}/gs;
  return text.replace(
    jinja,
    (_, raw?: string, literal?: string, block?: string) => raw ?? literal ?? docBlock(block ?? ''),
  );
}

function asPlainText(text: string): string {
  if (!/\{[{%#]/.test(text)) return text;
  return `{% raw %}${text.replace(/\{%(?=[-+]?\s*endraw)/g, "{% endraw %}{{ '{%' }}{% raw %}")}{% endraw %}`;
}

function readColumn(column: Properties, resource: Resource, { docBlock }: DbtProject): Field {
  const name = render(textOf(column.name) ?? '', docBlock);
  const written = textOf(column.data_type) ?? '';
  const bare = written
    .toLowerCase()
    .replace(/ *\(.*?\)/g, '')
    .trim();
  const isCompound = COMPOUND_TYPES.test(bare);
  const type = isCompound ? 'string' : SQL_TYPES.find(([, , spellings]) => spellings.test(bare))?.[0];
  if (isCompound || (bare && !type)) {
    const reason = isCompound ? 'it counts as text' : 'a trace has no such type';
    resource.passedOver.push({ column: name, what: `data_type ${written}`, reason });
  }
  const description = render(textOf(column.description) ?? '', docBlock);
  return { name, description, type, defaults: type === 'boolean' ? { flags: USUAL_FLAGS } : {} };
}

/** The columns that a table's own test names, without SQL's quotes. */
function testedColumns({ settings }: Test): string[] {
  const names = texts(settings.combination_of_columns ?? settings.column_name ?? settings.columns);
  return names.map((name) => name.replace(/^["`[]([^"`\]]*)["`\]]$/, '$1'));
}

/** Writes a test into the resource, or says why it is not carried. */
function takeTest(test: Test, columns: string[], resource: Resource, { docBlock }: DbtProject): string | undefined {
  const { name, settings } = test;
  const isCombination = /(^|\.)unique_combination_of_columns$/.test(name);
  if (!isCombination && !['not_null', 'unique', 'primary_key', 'accepted_values'].includes(name)) return NO_SUCH_RULE;
  const lenient = whyLenient(test);
  if (lenient) return lenient;
  const described = (column: string): Field | undefined => resource.fields.find((field) => field.name === column);
  if (columns.length === 0) return 'it names no column';
  if (columns.some((column) => !described(column) && /[(|+*]/.test(column))) return 'it tests an expression';
  for (const column of columns) if (!described(column)) resource.fields.push({ name: column, description: '' });
  const fields = columns.flatMap((column) => described(column) ?? []);
  if (name === 'not_null') {
    for (const field of fields) field.required = true;
  } else if (name === 'accepted_values') {
    const values = texts(settings.values).map((text) => render(text, docBlock));
    const isComputed = texts(settings.values).some((text) => /\{[{%]/.test(text) && render(text, docBlock) === text);
    if (!Array.isArray(settings.values) || isComputed) return 'its values are no plain list';
    for (const field of fields) field.values = field.values?.filter((text) => values.includes(text)) ?? values;
  } else {
    const kind = isCombination ? 'distinct' : 'unique';
    resource.uniqueSets.push({ columns, what: name, kind: name === 'primary_key' ? 'primary' : kind });
  }
  return undefined;
}

function readTable({ name, aliases, node, enabled, isLatest, otherVersions }: DbtTable, project: DbtProject): Resource {
  const disabled = whyDisabled(enabled);
  const yields = disabled !== undefined || !isLatest;
  const resource: Resource = { name, aliases, yields, fields: [], uniqueSets: [], passedOver: [] };
  const inherited = project.testSettings();
  const tested = records(node.columns).flatMap((column) => {
    const field = readColumn(column, resource, project);
    resource.fields.push(disabled ? { name: field.name, description: field.description } : field);
    return testsOf(column, inherited).map((test) => ({ test, columns: [field.name] }));
  });
  const ofTable = testsOf(node, inherited).map((test) => ({ test, columns: testedColumns(test) }));
  if (disabled) resource.passedOver.push({ column: null, what: 'its types and tests', reason: `${name} ${disabled}` });
  for (const { test, columns } of disabled ? [] : [...tested, ...ofTable]) {
    const reason = takeTest(test, columns, resource, project);
    if (reason === undefined) continue;
    const column =
      columns.length === 1 && resource.fields.some((field) => field.name === columns[0]) ? columns[0] : undefined;
    const what = column === undefined && columns.length > 0 ? `${test.name} of ${columns.join(', ')}` : test.name;
    resource.passedOver.push({ column: column ?? null, what, reason });
  }
  if (otherVersions.length > 0)
    resource.passedOver.push({ column: null, what: few(otherVersions), reason: '--resource takes another version' });
  return resource;
}

/** The models, seeds, snapshots and source tables of a dbt properties file. Each version of a model is one. */
export function readDbt(value: Properties, project: DbtProject): Resource[] {
  return tablesIn(value).map((table) => readTable(table, project));
}

export function writeDbt(trace: string, columns: readonly string[], notes: Notes): object {
  const keyNames = keyColumns(notes);
  const isSoleKey = keyNames.length === 1;
  const fields = fieldsOf(notes, columns);
  const isComposite =
    keyNames.length > 1 && fields.filter(({ key, required }) => key && required).length === keyNames.length;
  const described = fields.map(({ name, description, type, required, key, values }) => {
    const tests = [
      ...(key && isSoleKey ? ['unique'] : []),
      ...(required ? ['not_null'] : []),
      ...(values ? [{ accepted_values: { arguments: { values: values.map(asPlainText) } } }] : []),
    ];
    return {
      name: asPlainText(name),
      ...(description && { description: asPlainText(description) }),
      ...(type && { data_type: SQL_TYPES.find(([ours]) => ours === type)?.[1] ?? 'text' }),
      ...(!/^[a-z_][a-z0-9_]*$/.test(name) && { quote: true }),
      ...(tests.length > 0 && { data_tests: tests }),
    };
  });
  const model = {
    name: words(fileStem(trace)).replace(/[^\p{L}\p{N}]+/gu, '_') || 'table',
    ...(isComposite && { constraints: [{ type: 'primary_key', columns: keyNames }] }),
    columns: described,
  };
  return { version: 2, models: [model] };
}
