import { describeHeld, type PushResult } from '../../sync/operations/push.ts';
import { count } from '../../tql/wording.ts';
import { type Line, toned } from '../../tui/text/line.ts';

export function pushLines(
  pushed: PushResult[],
  { held, published }: { held: string[]; published: boolean },
  remote: string,
): Line[] {
  return [
    ...pushed.map(
      ({ trace, branch, documents }): Line => [
        toned('name', trace),
        `  pushed ${count(documents, 'document')} to ${remote}${branch === 'main' ? '' : `/${branch}`}`,
      ],
    ),
    ...(published ? [[`published the confirmed notes to ${remote}, which is memory only`]] : []),
    ...(held.length > 0 ? [[toned('warn', describeHeld(held))]] : []),
  ];
}
