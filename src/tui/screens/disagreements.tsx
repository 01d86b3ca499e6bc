import type { ReactElement } from 'react';
import { TraceView } from '../../store/operations/browse.ts';
import { disagreementsIn } from '../../store/operations/memory.ts';
import { settleDisagreement } from '../../store/operations/settle.ts';
import type { Workspace } from '../../store/operations/workspace.ts';
import { shortId } from '../../tql/hash.ts';
import { ABOUT_TERM, type Disagreement } from '../../tql/memory/disagreements.ts';
import { LOCAL } from '../../tql/memory/entry.ts';
import type { Resolution } from '../../tql/merge/resolve.ts';
import { sampleValues } from '../../tql/table/sample.ts';
import { count } from '../../tql/wording.ts';
import { useShell } from '../shell/context.ts';
import { useKeyed } from '../shell/hooks.ts';
import { shortTime } from '../text/figures.ts';
import { type Dispute, MergeScreen } from './merge.tsx';

function disputeOf(workspace: Workspace, disagreement: Disagreement): (Dispute & { disagreement: Disagreement })[] {
  const { column, about, definitions } = disagreement;
  const local = definitions.find(({ origin }) => origin === LOCAL);
  if (!local) return [];
  const titles: Record<string, string> = {
    definition: `What does ${column} mean?`,
    type: `Which type has ${column}?`,
    term: `What does "${column}" stand for?`,
  };
  return [
    {
      disagreement,
      id: shortId(
        about,
        definitions.map(({ trace, definition }) => [trace, column, definition]),
      ),
      title: titles[about] ?? `${column}: ${about}`,
      sides: definitions.map(({ trace, author, time, definition }) => ({
        heading: trace,
        detail: `${author}, ${shortTime(time)}`,
        value: definition,
      })),
      samples: () =>
        about === ABOUT_TERM ? [] : sampleValues(new TraceView(workspace, local.trace).document().table, local.column),
      both: 'record that they are different things',
      takesText: about === 'definition' || about === ABOUT_TERM,
    },
  ];
}

/** The merge screen for columns that related traces define differently. */
export function DisagreementsScreen(): ReactElement {
  const { workspace, revision } = useShell();
  const disputes = useKeyed(String(revision), () =>
    disagreementsIn(workspace).flatMap((found) => disputeOf(workspace, found)),
  );
  const commit = async (decisions: Map<string, Resolution>): Promise<string> => {
    for (const { id, disagreement } of disputes) {
      const resolution = decisions.get(id);
      if (resolution) await settleDisagreement(workspace, disagreement, resolution);
    }
    return `Settled ${count(decisions.size, 'disagreement')} in the local traces`;
  };
  return <MergeScreen title="Related traces · Merge" disputes={disputes} commit={commit} />;
}
