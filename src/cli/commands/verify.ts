import { type Damage, verify } from '../../store/operations/verify.ts';
import { repair } from '../../sync/operations/repair.ts';
import { count, few } from '../../tql/wording.ts';
import { type Line, toned } from '../../tui/text/line.ts';
import { command } from '../command.ts';

function damageLines({ object, problem, affected }: Damage): Line[] {
  const uses = affected.map(({ trace, documents }): Line => {
    const which =
      documents.length > 0
        ? `, ${documents.length > 1 ? 'documents' : 'document'} ${few(documents.map(String), 12)}`
        : '';
    return ['  ', toned('name', trace), which];
  });
  return [[toned('bad', `${object}: ${problem}`)], ...uses];
}

export default command<{ repair?: boolean }>({
  usage: 'verify',
  summary: 'check every object and document; exits 1 on damage',
  flags: [['--repair', 'restore damaged objects from the working files or a remote']],
  examples: ['verify', 'verify --repair'],
  async run(cli, _, flags) {
    const result = flags.repair
      ? await repair(cli.workspace, cli.connection)
      : { ...(await verify(cli.workspace)), repaired: [] };
    const { damage, repaired, objects, documents } = result;
    await cli.print(result, () => [
      ...repaired.map((object): Line => [toned('good', `repaired ${object}`)]),
      ...damage.flatMap(damageLines),
      [
        `${count(objects, 'object')} in ${count(documents, 'document')}: ${damage.length > 0 ? `${damage.length} damaged` : 'all sound'}`,
      ],
    ]);
    cli.found(damage.length);
    if (damage.length > 0)
      cli.hint(
        flags.repair
          ? 'add a remote that has these documents, or restore .tqlstore from a backup'
          : 'try `tqlstore verify --repair`',
      );
  },
});
