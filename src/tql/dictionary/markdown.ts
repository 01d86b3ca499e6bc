import { describePlace } from '../merge/conflict.ts';
import { visible } from '../wording.ts';
import type { Dictionary } from './dictionary.ts';
import type { Plot } from './plot.ts';

const LEVELS = '▁▂▃▄▅▆▇█';
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** An underscore inside a word means nothing to Markdown, so `amount_usd` can stay readable. */
function plain(text: string): string {
  return text
    .replace(/[\\`*[\]|~$]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu, '\\$&')
    .replace(/[&<>]/g, (character) => ENTITIES[character] ?? character)
    .replace(/\r\n?|\n/g, '<br>')
    .replaceAll('\t', ' ')
    .replace(/.+/gs, visible);
}

function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  return [line(header), line(header.map(() => '---')), ...rows.map((cells) => line(cells.map(plain)))].join('\n');
}

function sketch(plot: Plot): string {
  if (plot.kind === 'none') return '';
  if (plot.kind === 'categories') return plot.counts.map(([text, seen]) => `${text} (${seen})`).join(', ');
  const most = Math.max(...plot.counts, 1);
  return plot.counts.map((seen) => LEVELS[Math.ceil((seen / most) * (LEVELS.length - 1))]).join('');
}

export function writeMarkdown({ title, summary, columns, questions, conflicts, history }: Dictionary): string {
  const section = (heading: string, header: string[], rows: string[][]): string[] =>
    rows.length > 0 ? [`## ${heading}`, table(header, rows)] : [];
  const parts = [
    `# ${plain(title)}`,
    summary,
    ...section(
      'Columns',
      ['Column', 'Meaning', 'By', 'Structure', 'Values'],
      columns.map((column) => [column.name, column.definition, column.credit, column.structure, sketch(column.plot)]),
    ),
    ...section(
      'Open questions',
      ['About', 'Question', 'Options', 'Evidence'],
      questions.map(({ trigger, question, options, evidence }) => [trigger, question, options.join('\n'), evidence]),
    ),
    ...section(
      'Conflicts',
      ['Where', 'Who', 'Says'],
      conflicts.flatMap((conflict) =>
        conflict.sides.map(({ author, value }) => [describePlace(conflict), author, value ?? '(deleted)']),
      ),
    ),
    ...section(
      'History',
      ['Document', 'Time', 'Author', 'Change'],
      history.map(({ document, time, author, message }) => [String(document), time, author, message]),
    ),
  ];
  return `${parts.join('\n\n')}\n`;
}
