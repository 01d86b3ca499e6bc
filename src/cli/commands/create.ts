import { readInput, writeOutput } from '../../store/operations/files.ts';
import { parseCsvBytes } from '../../store/operations/read-csv.ts';
import { generateTqlDocument } from '../../tql/compose/generate.ts';
import { TqlError, within } from '../../tql/errors.ts';
import { FACETS, facetName } from '../../tql/model/facets.ts';
import { parseList } from '../../tql/model/list.ts';
import { logQuery } from '../../tql/model/rows.ts';
import { writeConversation } from '../../tql/text/write.ts';
import { isoSeconds } from '../../tql/values/calendar.ts';
import { unknownName } from '../../tql/wording.ts';
import { command } from '../command.ts';
import { clock } from '../environment.ts';
import { toJson } from '../output/streams.ts';
import { SPLITTING_FLAGS, type SplittingFlags, splittingOptions } from '../splitting.ts';

interface Flags extends SplittingFlags {
  source?: string;
  in?: string;
  out?: string;
  query?: string;
  format?: string;
  facets?: string;
}

export default command<Flags>({
  usage: 'create',
  summary: 'make a conversation from a CSV file, as `tql create` does; needs no workspace',
  flags: [
    ['--source <format>', 'csv'],
    ['--in <file>', 'the table, or - for standard input'],
    ['--out <file>', 'where to write; standard output unless given'],
    ['--query <text>', 'a question to log in @query'],
    ['--format <format>', 'tql or json'],
    ['--facets <names>', 'only these facets, as table,meaning'],
    ...SPLITTING_FLAGS,
  ],
  examples: ['create --source csv --in sales.csv --out sales.tql'],
  async run(
    cli,
    _,
    {
      source = 'csv',
      in: input,
      out = '-',
      query,
      facets,
      format = cli.json && out === '-' ? 'json' : 'tql',
      ...flags
    },
  ) {
    if (source !== 'csv') throw unknownName('source', source, ['csv']);
    if (format !== 'tql' && format !== 'json') throw unknownName('format', format, ['tql', 'json']);
    if (input === undefined)
      throw new TqlError('usage', 'name the table with --in', 'give a file, or - for standard input');
    const wanted = facets === undefined ? FACETS : parseList(facets).map(facetName);
    const onWarning = (message: string): void => cli.notice({ level: 'warning', trace: input, message });
    const options = { ...splittingOptions(flags), onWarning };
    const bytes = await readInput(input, () => process.stdin);
    const generated = generateTqlDocument({
      source: { format: 'csv', data: within(input, () => parseCsvBytes(bytes, options)) },
    });
    const document = {
      ...generated,
      ...(query !== undefined && logQuery(generated, 'user', query, isoSeconds(clock()()))),
    };

    const names = FACETS.filter((name) => wanted.includes(name));
    const sequence = [{ '#document[+0]': Object.fromEntries(names.map((name) => [name, document[name]])) }];
    const text = `${format === 'json' ? toJson({ sequence }, 2) : writeConversation([document], names)}\n`;
    if (out === '-') return cli.write([text]);
    writeOutput(out, [text], [input]);
    return cli.print({ file: out, format }, () => [[`wrote ${out}`]]);
  },
});
