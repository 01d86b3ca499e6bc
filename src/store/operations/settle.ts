import { itemAt } from '../../tql/collections.ts';
import { TqlError } from '../../tql/errors.ts';
import { ABOUT_TERM, type Disagreement } from '../../tql/memory/disagreements.ts';
import { LOCAL } from '../../tql/memory/entry.ts';
import { respelled } from '../../tql/memory/terms.ts';
import type { Resolution } from '../../tql/merge/resolve.ts';
import { openTrace } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { set } from './cells.ts';
import { define } from './define.ts';
import { memoryConflicts, memoryDistinct } from './memory.ts';
import { answer, questions } from './questions.ts';
import { term } from './terms.ts';

/** Makes the local traces of a disagreement say one thing or, for `both`, records that they mean different things. */
export async function settleDisagreement(
  workspace: Workspace,
  { about, definitions }: Disagreement,
  resolution: Resolution,
): Promise<void> {
  if ('combine' in resolution)
    throw new TqlError('usage', 'only rows can be combined', 'take a side, or write a new text');
  const local = definitions.filter(({ origin }) => origin === LOCAL);
  for (const { trace, column, definition: expected } of local) {
    if ('both' in resolution) {
      const isOpen = (await memoryConflicts(workspace)).some((left) =>
        left.definitions.some((side) => side.trace === trace && side.column === column),
      );
      if (isOpen) await memoryDistinct(workspace, { trace, column });
      continue;
    }
    const value = 'take' in resolution ? itemAt(definitions, resolution.take - 1).definition : resolution.value;
    if (value === expected) continue;
    if (about === 'definition') await define(workspace, { trace, column, definition: value, expected });
    else if (about === ABOUT_TERM)
      await term(workspace, {
        trace,
        phrase: column,
        meaning: respelled(value, openTrace(workspace, trace).snapshot().columns),
      });
    else if (about === 'type')
      await set(workspace, { reference: `${trace}@structure["${column}"].dataType`, value, expected });
    else {
      const asked = (await questions(workspace, { trace, all: true })).find(
        ({ question, columns }) => question === about && columns.includes(column),
      );
      await answer(workspace, { trace, id: asked?.id ?? '', option: value });
    }
  }
}
