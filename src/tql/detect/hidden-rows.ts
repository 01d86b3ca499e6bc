import { unlessRefused } from '../errors.ts';
import { tokenize } from '../formula/tokens.ts';
import { shortId } from '../hash.ts';
import { causeAbout } from '../model/cause.ts';
import { NO_EFFECT } from '../model/effects.ts';
import type { Notes } from '../model/facets.ts';
import { HIDDEN_ROWS, readQuestions } from '../model/question.ts';
import { type Finding, withoutQuestions } from '../questions/raise.ts';
import { count } from '../wording.ts';
import type { DataDetector } from './evidence.ts';

/** A sum on the screen may leave out the rows that a filter hides, and a sum over the table does not. */
export const detectHiddenRows: DataDetector = ({ columns, provenance: { hiddenRows, shownWhere = '' } }) => {
  const [first] = columns;
  if (!first || !hiddenRows) return [];
  const words = unlessRefused(() => tokenize(shownWhere)) ?? [];
  const column = columns.find(({ name }) => words.some(({ kind, value }) => kind !== 'text' && value === name));
  return [
    {
      // A cause can travel in a digest, so it quotes no cell.
      cause: causeAbout(`${HIDDEN_ROWS}.sheet`, shortId(shownWhere || hiddenRows)),
      subject: (column ?? first).name,
      question: 'The sheet hides some rows, or filters them out. Do they count?',
      options: [
        ['Yes: count every row', NO_EFFECT],
        ['No: only the rows that are shown', column && { kind: 'where', condition: shownWhere }],
      ],
      evidence: `the sheet hides ${count(Number(hiddenRows), 'row')}${column ? `, and shows those where ${shownWhere}` : ''}`,
    },
  ];
};

/** An answer was about the rows that were hidden then, and must not leave them out once they are shown again. */
export function withoutFormerHiding(notes: Notes, findings: readonly Finding[]): Notes {
  const former = readQuestions(notes).filter(
    ({ type, cause }) => type === HIDDEN_ROWS && cause !== '' && !findings.some((finding) => finding.cause === cause),
  );
  return withoutQuestions(notes, former);
}
