import {
  memoryAdopt,
  memoryConflicts,
  memoryDistinct,
  memorySearch,
  memorySuggest,
} from '../../store/operations/memory.ts';
import type { Disagreement } from '../../tql/memory/disagreements.ts';
import type { MemoryHit } from '../../tql/memory/search.ts';
import { count } from '../../tql/wording.ts';
import { grid } from '../../tui/text/grid.ts';
import { hanging, type Line, toned } from '../../tui/text/line.ts';
import { command } from '../command.ts';
import { MESSAGE } from '../flags.ts';
import { shellWord } from '../output/results.ts';
import { toJson } from '../output/streams.ts';

const MOST_HITS = 50;

function hitLines(
  { column, definition, trace, author, origin, confirmed, term }: MemoryHit,
  width: number,
  remark = confirmed ? '' : 'not confirmed',
): Line[] {
  const source = [term && 'a term', trace, origin !== 'local' && origin, author, remark].filter(Boolean).join(' · ');
  return [
    ...hanging([toned('name', column), '  '], [definition], width),
    ...hanging(['  '], [toned('dim', source)], width),
  ];
}

function disagreementLines({ column, about, definitions }: Disagreement, width: number): Line[] {
  const rows = definitions.map(({ trace, author, definition }) => [toned('name', trace), author, definition]);
  return [[toned('bold', column), toned('dim', `  ${about}`)], ...grid(rows, { width, indent: '  ', wraps: true }), []];
}

export default command({
  usage: 'memory',
  summary: 'use what other traces and teams know about columns',
  examples: ['memory search settlement', 'memory publish --dry-run'],
  subcommands: [
    command({
      usage: 'search <text...>',
      summary: 'show what any known trace says of a column, a term or a word',
      examples: ['memory search "settlement time"'],
      async run(cli, words) {
        const hits = await memorySearch(cli.workspace, { text: words.join(' ') });
        const rest = hits.length > MOST_HITS ? [[`and ${hits.length - MOST_HITS} more; --json lists all`]] : [];
        await cli.print(hits, () =>
          hits.length > 0
            ? [...hits.slice(0, MOST_HITS).flatMap((hit) => hitLines(hit, cli.width)), ...rest]
            : [['nothing found']],
        );
      },
    }),
    command({
      usage: 'conflicts',
      summary: 'list columns and terms that related traces define differently; exits 1 if there are any',
      examples: ['memory conflicts'],
      async run(cli) {
        const found = await memoryConflicts(cli.workspace);
        await cli.print(found, () =>
          found.length > 0 ? found.flatMap((entry) => disagreementLines(entry, cli.width)) : [['related traces agree']],
        );
        cli.found(found.length);
        if (found.length > 0)
          cli.hint(
            'M in `tqlstore ui`, `tqlstore memory adopt <trace> <column> --from <trace>`, or `tqlstore memory distinct <trace> <column>`',
          );
      },
    }),
    command({
      usage: 'suggest <trace>',
      summary: 'recommend definitions, with reasons',
      examples: ['memory suggest february'],
      async run(cli, [trace = '']) {
        const found = await memorySuggest(cli.workspace, { trace });
        await cli.print(found, () =>
          found.length > 0
            ? found.flatMap((entry) => hitLines(entry, cli.width, entry.reasons.join('; ')))
            : [['no suggestions']],
        );
        if (found.length > 0) cli.hint(`tqlstore memory adopt ${shellWord(trace)}`);
      },
    }),
    command<{ from?: string; message?: string }>({
      usage: 'adopt <trace> [column...]',
      summary: 'take and confirm the recommendations, in one commit',
      flags: [['--from <trace>', "take this trace's definitions"], MESSAGE],
      examples: ['memory adopt february', 'memory adopt february amount --from january'],
      writes: true,
      async run(cli, [trace, ...columns], flags) {
        await cli.printCommit(await memoryAdopt(cli.workspace, { ...flags, trace, columns }));
      },
    }),
    command<{ message?: string }>({
      usage: 'distinct <trace> <column>',
      summary: 'record that a column or a term is not the same thing as its namesakes',
      flags: [MESSAGE],
      examples: ['memory distinct refunds amount'],
      writes: true,
      async run(cli, [trace, column = ''], { message }) {
        await cli.printCommit(await memoryDistinct(cli.workspace, { trace, column, message }));
      },
    }),
    command<{ dryRun?: boolean }>({
      usage: 'publish [remote]',
      summary: 'share confirmed notes, and no row of data',
      flags: [['--dry-run', 'print exactly what would leave']],
      examples: ['memory publish --dry-run', 'memory publish'],
      async run(cli, [remote], { dryRun }) {
        const { memoryPublish } = await import('../../sync/operations/publish.ts');
        const result = await memoryPublish(cli.workspace, { ...cli.connection, remote, dryRun });
        for (const note of result.withheld)
          cli.notice({
            level: 'info',
            trace: undefined,
            message: `${note} stays here, since it can quote values of the table`,
          });
        const outcome = result.changed
          ? `published the confirmed notes of ${count(result.digest.traces.length, 'trace')}`
          : 'nothing new to publish';
        await cli.print(result, () => (dryRun ? toJson(result.digest, 2) : outcome).split('\n').map((line) => [line]));
      },
    }),
  ],
});
