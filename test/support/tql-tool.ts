// Stands in for the `tql` tool, which is not a dependency. It shares no code with the product, and like the tool it
// knows no escapes, keeps fixed fields, and holds each row in a plain object.

const FIELDS = {
  table: undefined,
  meaning: 'column definition',
  structure: 'column nullAllowed dataType minValue maxValue format',
  ambiguity: 'query_trigger ambiguity_type ambiguity_risk',
  intent: 'query_trigger clarifying_question options user_response user_confirmed',
  context: 'key value',
  query: 'user_message timestamp_utc',
  tasks: 'name description formula',
  score: 'measure value',
};

const split = (line) =>
  line
    .trim()
    .slice(1, -1)
    .split('|')
    .map((cell) => cell.trim());

function rowsIn(text, facet) {
  const [, block = ''] = new RegExp(`^@${facet}\\[\\d+\\]:\\n((?:\\|.*\\n?)*)`, 'm').exec(text) ?? [];
  const [header, , ...body] = block.trim().split('\n').map(split);
  return body.map((cells) => Object.fromEntries(header.map((name, at) => [name, cells[at] ?? ''])));
}

/** Each document of a text, as lists of rows by facet. */
export function toolReads(text) {
  const parts = text.startsWith('#conversation') ? text.split(/^#document.*\n/m).slice(1) : [text];
  return parts
    .map((part) => part.split(/^\$diff/m)[0])
    .map((part) => Object.fromEntries(Object.keys(FIELDS).map((facet) => [facet, rowsIn(part, facet)])));
}

function facetText(facet, rows) {
  const header = FIELDS[facet] ? ['index', ...FIELDS[facet].split(' ')] : Object.keys(rows[0] ?? { index: '' });
  const lines = [header, header.map(() => '-'), ...rows.map((row) => header.map((name) => row[name] ?? ''))];
  return [`@${facet}[${rows.length}]:`, ...lines.map((cells) => `| ${cells.join(' | ')} |`)].join('\n');
}

function toolWrites(documents, lastFrom = documents.length - 2) {
  const parts = documents.flatMap((document, at) => [
    ...(at > 0 ? [`$diff[+${at === documents.length - 1 ? lastFrom : at - 1}→+${at}]:\nNo changes detected.`] : []),
    `#document[+${at}]:\n${Object.entries(document)
      .map(([facet, rows]) => facetText(facet, rows))
      .join('\n\n')}`,
  ]);
  return [`#conversation[${documents.length}]:`, ...parts].join('\n\n');
}

/** The text once the tool has written it again, with any change made in place in one document. */
export function rewritten(text, change = () => {}, number = -1) {
  const documents = toolReads(text);
  change(documents.at(number));
  return toolWrites(documents);
}

/** The text once the tool has appended a changed copy of one document. */
export function appended(text, change, from = toolReads(text).length - 1) {
  const documents = toolReads(text);
  const copy = structuredClone(documents[from]);
  change(copy);
  return toolWrites([...documents, copy], from);
}

export const inserts = (facet, row) => (document) =>
  document[facet].push({ index: document[facet].length + 1, ...row });

export const updates = (facet, index, fields) => (document) => Object.assign(document[facet][index - 1], fields);

export const deletes = (facet, index) => (document) => {
  document[facet] = document[facet].toSpliced(index - 1, 1).map((row, at) => ({ ...row, index: at + 1 }));
};
