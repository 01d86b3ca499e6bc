import { type ReactElement, useEffect, useState } from 'react';
import { toTqlError } from '../../store/operations/failure.ts';
import { answer } from '../../store/operations/questions.ts';
import { sql } from '../../store/operations/sql.ts';
import { TqlError } from '../../tql/errors.ts';
import type { SqlQuestion, SqlResult } from '../../tql/sql/answers.ts';
import { useShell } from '../shell/context.ts';
import { Frame } from '../shell/frame.tsx';
import { usePager } from '../shell/hooks.ts';
import { type Binding, digitKeys } from '../shell/keys.ts';
import { fit, hanging, type Line, toned } from '../text/line.ts';
import { sqlLines } from '../text/results.ts';

const MOST_ROWS = 1000;

function questionLines({ trace, trigger, question, options }: SqlQuestion, width: number): Line[] {
  return [
    [],
    ...hanging([], [toned('name', `${trace}, ${trigger}: `), toned('bold', question)], width),
    ...options.flatMap((option, index) => hanging([' ', toned('selected', ` ${index + 1} `), ' '], [option], width)),
  ];
}

function outcomeLines(outcome: SqlResult | TqlError | undefined, width: number): Line[] {
  if (!outcome) return [[toned('dim', 'Running; esc stops it')]];
  if (!(outcome instanceof TqlError)) {
    const { nextQuestion } = outcome;
    return [...sqlLines(outcome, width, MOST_ROWS), ...(nextQuestion ? questionLines(nextQuestion, width) : [])];
  }
  // The excerpt and its caret must not be wrapped.
  const [problem = '', ...place] = outcome.message.split('\n');
  return [
    ...hanging([], [toned('bad', problem)], width),
    ...place.map((line) => fit([line], width)),
    ...hanging([], [toned('dim', outcome.hint)], width),
  ];
}

export function SqlScreen({ query: first }: { query: string }): ReactElement {
  const shell = useShell();
  const { workspace, width, revision } = shell;
  const [query, setQuery] = useState(first);
  const [outcome, setOutcome] = useState<SqlResult | TqlError>();
  useEffect(() => {
    const running = new AbortController();
    const show = (next: SqlResult | TqlError): void => void (running.signal.aborted || setOutcome(next));
    setOutcome(undefined);
    sql(workspace, { query, signal: running.signal }).then(show, (error) => show(toTqlError(error)));
    return () => running.abort();
  }, [workspace, query, revision]);

  const lines = [...hanging([], [toned('dim', query)], width - 2), [], ...outcomeLines(outcome, width - 2)];
  const { body, scrolling } = usePager(lines);
  const replying = ({ trace, id, options }: SqlQuestion): Binding => {
    const run = (option: string): Promise<boolean> =>
      shell.attempt(async () => `Recorded in document ${(await answer(workspace, { trace, id, option })).document}`);
    return { ...digitKeys(options), help: 'choose that option', hint: 'answer', run };
  };
  const next = outcome instanceof TqlError ? undefined : outcome?.nextQuestion;
  const edit = async (): Promise<void> => setQuery((await shell.prompt('SQL', query)) || query);
  const bindings: Binding[] = [
    ...(next && next.revision === undefined ? [replying(next)] : []),
    ...scrolling,
    { keys: ['e', 'S'], help: 'edit the query', hint: 'edit', run: edit },
  ];
  return <Frame title="tqlstore · SQL" note="" body={body} bindings={bindings} />;
}
