import { describeRemoval, type Status, status } from '../../store/operations/status.ts';
import { shellPath } from '../../tql/shell-word.ts';
import { count } from '../../tql/wording.ts';
import { type Cell, grid } from '../../tui/text/grid.ts';
import { type Line, type Tone, toned } from '../../tui/text/line.ts';
import { command } from '../command.ts';
import { disagreementSummary } from '../output/disagreements.ts';

function statusLines({ traces, changed, missing, untracked, unreadable, purging = [] }: Status, width: number): Line[] {
  const refused = new Set(unreadable.map(({ trace }) => trace));
  const labelled = (label: string, tone: Tone, files: string[]): Cell[][] =>
    files.map((file) => [toned(tone, label), file]);
  const files = [
    ...labelled(
      'changed',
      'warn',
      changed.filter((file) => !refused.has(file)),
    ),
    ...labelled('missing', 'bad', missing),
    ...labelled(
      'untracked',
      'dim',
      untracked.filter((file) => !refused.has(file)),
    ),
    ...labelled(
      'unreadable',
      'bad',
      unreadable.map(({ error }) => `${error.message}; ${error.hint}`),
    ),
    ...labelled(
      'purging',
      'bad',
      purging.map(
        ({ trace, here, remotes }) =>
          `${trace} may still be ${[...(here ? ['here'] : []), ...remotes.map((name) => `on ${name}`)].join(' and ')}; \`tqlstore purge ${shellPath(trace)} --yes\` finishes it`,
      ),
    ),
  ];
  const remarks = traces.flatMap(
    ({ trace, branch, conflicts, questions, ahead, behind, held, ...restraints }): Cell[][] => {
      const { ignored, purged, deletedOn, removal, outdatedSignatures, source } = restraints;
      const parts = [
        branch !== 'main' && `on ${branch}`,
        conflicts > 0 && count(conflicts, 'conflict'),
        questions > 0 && count(questions, 'open question'),
        outdatedSignatures && `the signature of ${outdatedSignatures.join(' and ')} is out of date`,
        source?.sheetRemoved && `${source.file} no longer has its sheet "${source.sheet}"`,
        source?.lacksEditsSince !== undefined &&
          `${source.file} lacks edits that \`tqlstore diff ${shellPath(trace)} ${source.lacksEditsSince} HEAD\` shows`,
        ahead > 0 && !purged && `${ahead} ahead`,
        behind > 0 && `${behind} behind`,
        held && ahead > 0 && 'held back from pushes',
        ignored && 'not shared while .tqlignore lists it',
        deletedOn && `the branch was deleted on ${deletedOn}`,
        purged && `purged ${purged}: \`tqlstore purge ${shellPath(trace)} --yes\` removes it here`,
        removal &&
          `an edit ${describeRemoval(removal)}, so the daemon holds it back: \`tqlstore push\` confirms it, and \`tqlstore restore ${shellPath(trace)} ${removal.restore}\` undoes it`,
      ].filter(Boolean);
      return parts.length > 0
        ? [[toned('name', trace), toned(conflicts > 0 ? 'bad' : undefined, parts.join(', '))]]
        : [];
    },
  );
  return [
    ...(files.length > 0
      ? grid(files, { width, wraps: true })
      : [[`nothing to commit in ${count(traces.length, 'trace')}`]]),
    ...(remarks.length > 0 ? [[], ...grid(remarks, { width, wraps: true })] : []),
  ];
}

export default command({
  usage: 'status',
  summary:
    'show changed, missing and untracked files, conflicts, open questions, outdated signatures, and ahead and behind',
  examples: ['status'],
  async run(cli) {
    const result = await status(cli.workspace);
    await cli.print(result, () => [
      ...statusLines(result, cli.width),
      ...disagreementSummary(result.disagreements, cli.width),
    ]);
    const disputed = result.traces.filter(({ conflicts }) => conflicts > 0);
    if (disputed.length === 0 || cli.json) return;
    const [{ conflicts }, { conflictLines }] = await Promise.all([
      import('../../store/operations/conflicts.ts'),
      import('../output/merges.ts'),
    ]);
    for (const { trace } of disputed.slice(0, 3)) {
      const open = await conflicts(cli.workspace, { trace });
      await cli.print(null, () => [
        [],
        [toned('name', trace)],
        ...open
          .slice(0, 3)
          .flatMap((conflict) => conflictLines(conflict, cli.width))
          .slice(1),
      ]);
    }
    cli.hint('`tqlstore conflicts` lists every conflict, and `tqlstore ui` settles them');
  },
});
