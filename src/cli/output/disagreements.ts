import type { Disagreement } from '../../tql/memory/disagreements.ts';
import { LOCAL } from '../../tql/memory/entry.ts';
import { count, few } from '../../tql/wording.ts';
import { hanging, type Line, toned } from '../../tui/text/line.ts';

const MOST_SHOWN = 3;

/** A short report, for commands that are about something else. */
export function disagreementSummary(found: readonly Disagreement[] = [], width: number): Line[] {
  if (found.length === 0) return [];
  return [
    [],
    [
      toned('warn', count(found.length, 'disagreement')),
      ' among related traces; `tqlstore memory conflicts` shows each',
    ],
    ...found.slice(0, MOST_SHOWN).flatMap(({ column, definitions }) => {
      const traces = definitions.map(({ trace, origin }) => (origin === LOCAL ? trace : `${trace} (${origin})`));
      return hanging(['  ', toned('name', column), '  '], [few(traces)], width);
    }),
  ];
}
