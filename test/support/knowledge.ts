/** What a trace knows. A column is a name, or some of its fields; its type is `string` unless it says otherwise. */
export function known(trace, columns, more = {}) {
  return {
    trace,
    commit: 'c',
    time: '2025-03-04T18:00:00Z',
    origin: 'local',
    columns: columns.map((column) => ({ type: 'string', ...(column.name ? column : { name: column }) })),
    answers: [],
    tasks: [],
    recalledFrom: [],
    ...more,
  };
}

/** A column with a definition that finance has confirmed. */
export function defined(name, definition, more = {}) {
  return { name, definition, author: 'finance', confirmed: true, ...more };
}

export function answer(fields = {}) {
  const question = { type: 'unit_scale', trigger: 'net', columns: ['net'], question: 'Which?', options: '[A, B]' };
  return { ...question, effects: '[none, times 1000]', response: 'A', ...fields };
}
