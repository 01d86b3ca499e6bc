import { importNotes } from '../../store/operations/import.ts';
import { groupBy, unique } from '../../tql/collections.ts';
import { count, few } from '../../tql/wording.ts';
import { hanging, type Line, toned } from '../../tui/text/line.ts';
import { command } from '../command.ts';
import { MESSAGE } from '../flags.ts';
import { conflictLines } from '../output/merges.ts';
import { followUp } from '../settling.ts';

export default command<{ resource?: string; message?: string }>({
  usage: 'import <trace> <file>',
  summary: 'take notes from a Data Package, a Table Schema or a dbt schema.yml; exits 1 on conflicts',
  flags: [
    ['--resource <name>', "the resource or model; without it, the one with the table's name or columns"],
    MESSAGE,
  ],
  examples: ['import orders models/schema.yml', 'import co2 datapackage.json --resource co2-monthly'],
  writes: true,
  async run(cli, [trace, file = ''], flags) {
    const result = await importNotes(cli.workspace, { ...flags, trace, file });
    const { resource, matched, unmatchedFields, unmatchedColumns, passedOver, conflicts, outcome } = result;
    const listed = (label: string, names: string[]): Line[] =>
      names.length > 0 ? hanging([toned('dim', `  ${label}: `)], [few(names, 50)], cli.width) : [];
    await cli.print(result, () => [
      [
        toned('name', result.trace),
        `  ${resource} matches ${count(matched.length, 'column')}${outcome === 'merged' ? '' : ', and says nothing new'}`,
      ],
      ...listed(`only in ${resource}`, unmatchedFields),
      ...listed('only in the table', unmatchedColumns),
      ...Array.from(groupBy(passedOver, ({ what, reason }) => `${what}\0${reason}`).values()).flatMap((group) => {
        const [{ what, reason }] = group;
        const columns = few(unique(group.flatMap(({ column }) => column ?? [])), 12);
        return hanging(
          [toned('dim', '  passed over: ')],
          [`${what}${columns && ` of ${columns}`}: ${reason}`],
          cli.width,
        );
      }),
      ...conflicts.flatMap((conflict) => conflictLines(conflict, cli.width)),
    ]);
    await followUp(cli, [result]);
  },
});
