import { isRecord } from '../collections.ts';
import { fileStem } from '../file-names.ts';
import type { Notes } from '../model/facets.ts';
import { keyColumns } from '../model/key.ts';
import { words } from '../wording.ts';
import { type Field, fieldsOf, type Resource, records, textOf, texts } from './resource.ts';

const SQL_TYPES: [ours: string, theirs: string, spellings: RegExp][] = [
  ['integer', 'integer', /^(big|small|tiny)?int/i],
  ['decimal', 'numeric', /^(num|dec|float|double|real)/i],
  ['datetime', 'timestamp', /^(timestamp|datetime)/i],
  ['time', 'time', /^time/i],
  ['date', 'date', /^date/i],
  ['boolean', 'boolean', /^bool/i],
  ['string', 'text', /char|text|string/i],
];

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

function readColumn(column: Record<string, unknown>, docBlock: (name: string) => string): Field {
  const tests = new Map<string, unknown>(
    [column.tests, column.data_tests, column.constraints].flat().flatMap((test): [string, unknown][] => {
      if (!isRecord(test)) return typeof test === 'string' ? [[test, {}]] : [];
      const name = textOf(test.test_name ?? test.type);
      return name ? [[name, test]] : Object.entries(test);
    }),
  );
  const accepted = tests.get('accepted_values');
  const values = isRecord(accepted) ? (isRecord(accepted.arguments) ? accepted.arguments : accepted).values : undefined;
  return {
    name: render(textOf(column.name) ?? '', docBlock),
    description: render(textOf(column.description) ?? '', docBlock),
    type: SQL_TYPES.find(([, , spellings]) => spellings.test(textOf(column.data_type) ?? ''))?.[0],
    required: tests.has('not_null') || tests.has('primary_key'),
    key: (tests.has('unique') && tests.has('not_null')) || tests.has('primary_key'),
    values: Array.isArray(values) ? texts(values).map((text) => render(text, docBlock)) : undefined,
  };
}

/** The models, seeds, snapshots and source tables of a dbt properties file. */
export function readDbt(value: Record<string, unknown>, docBlock: (name: string) => string): Resource[] {
  const tables = [
    value.models,
    value.seeds,
    value.snapshots,
    ...records(value.sources).map((source) => source.tables),
  ].flatMap(records);
  return tables.map((table) => {
    const fields = records(table.columns).map((column) => readColumn(column, docBlock));
    // Several columns that are each unique are several keys, and a trace has one.
    const first = fields.find(({ key }) => key);
    return { name: textOf(table.name) ?? '', fields: fields.map((field) => ({ ...field, key: field === first })) };
  });
}

export function writeDbt(trace: string, columns: readonly string[], notes: Notes): object {
  const isSoleKey = keyColumns(notes).length === 1;
  const described = fieldsOf(notes, columns).map(({ name, description, type, required, key, values }) => {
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
  return {
    version: 2,
    models: [{ name: words(fileStem(trace)).replace(/[^\p{L}\p{N}]+/gu, '_') || 'table', columns: described }],
  };
}
