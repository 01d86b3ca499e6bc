import { extname } from 'node:path';
import { EXPORT_FORMATS, type ExportFormat, exportTrace } from '../../store/operations/export.ts';
import { writeOutput } from '../../store/operations/files.ts';
import { TqlError } from '../../tql/errors.ts';
import type { Line } from '../../tui/text/line.ts';
import { command } from '../command.ts';

const BY_EXTENSION: Record<string, ExportFormat> = {
  '.csv': 'csv',
  '.xlsx': 'xlsx',
  '.parquet': 'parquet',
  '.tql': 'tql',
  '.json': 'json',
  '.yml': 'dbt',
  '.md': 'markdown',
  '.html': 'html',
};

/** On a terminal an export is shown as lines, so that its control characters are not obeyed. */
function* asLines(pieces: Iterable<string | Uint8Array>): Generator<Line> {
  for (const piece of pieces)
    for (const line of Buffer.from(piece)
      .toString()
      .trimEnd()
      .split(/\r\n?|\n/))
      yield [line];
}

export default command<{ format?: ExportFormat; output?: string; resolved?: boolean }>({
  usage: 'export <trace> [rev]',
  summary: 'write a trace in another format; csv gives back the file byte for byte',
  flags: [
    ['--format <format>', EXPORT_FORMATS.join(', ')],
    ['--resolved', 'apply the confirmed answers, and write plain numbers and ISO dates; for csv, xlsx and parquet'],
    ['-o, --output <file>', 'write to a file, whose extension stands in for --format'],
  ],
  examples: [
    'export sales 3 --format csv -o old.csv',
    'export sales --resolved -o sales.parquet',
    'export sales --format html -o sales.html',
  ],
  async run(cli, [trace, revision], { resolved, output = '-', format = BY_EXTENSION[extname(output)] }) {
    if (!format)
      throw new TqlError('usage', 'name a format with --format', `choose from: ${EXPORT_FORMATS.join(', ')}`);
    if (output === '-' && process.stdout.isTTY && (format === 'xlsx' || format === 'parquet'))
      throw new TqlError('usage', `a terminal cannot show ${format}`, `write a file with -o, such as table.${format}`);
    const pieces = await exportTrace(cli.workspace, { trace, revision, format, resolved });
    if (output !== '-') {
      writeOutput(output, pieces);
      return cli.print({ file: output, format }, () => [[`wrote ${output}`]]);
    }
    if (cli.json && format !== 'json' && format !== 'datapackage') {
      throw new TqlError(
        'usage',
        `--json cannot hold an export in ${format}`,
        'leave --json out, or write to a file with -o',
      );
    }
    if (cli.json || !process.stdout.isTTY) return cli.write(pieces);
    return cli.page(
      () => null,
      () => asLines(pieces),
    );
  },
});
