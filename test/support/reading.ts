import { parseCsvString } from '../../src/tql/index.ts';

/** A text's table, and each warning. */
export function read(text, options = {}) {
  const warnings = [];
  return { ...parseCsvString(text, { ...options, onWarning: (warning) => warnings.push(warning) }), warnings };
}

/**
 * How a text's table begins, as `name|name over cell|cell`, or its first row alone if it has no header. Then each
 * warning, as its line and its flag.
 */
export function outline(text, options = {}) {
  const { headers, rows, warnings } = read(text, options);
  const joined = (cells) => cells.map((cell) => cell.trim()).join('|');
  const hasHeader = headers.some((name, column) => name !== `column_${column + 1}`);
  const start = [...(hasHeader ? [headers] : []), ...rows.slice(0, 1)].map(joined).join(' over ');
  return [start, ...warnings.map((warning) => warning.replace(/: .* use (--.*)$/, ' $1'))];
}
