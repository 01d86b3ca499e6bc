import { describeHeld, type Pushed, type PushResult } from '../../sync/operations/push.ts';
import type { RemoteInfo } from '../../sync/operations/remotes.ts';
import { count } from '../../tql/wording.ts';
import { type Line, toned } from '../../tui/text/line.ts';

export function pushLines(
  pushed: PushResult[],
  { held, published, deleted }: Pick<Pushed, 'held' | 'published' | 'deleted'>,
  remote: string,
): Line[] {
  return [
    ...pushed.map(
      ({ trace, branch, documents }): Line => [
        toned('name', trace),
        `  pushed ${count(documents, 'document')} to ${remote}${branch === 'main' ? '' : `/${branch}`}`,
      ],
    ),
    ...deleted.map(({ trace, branch }): Line => [toned('name', trace), `  deleted the branch ${branch} on ${remote}`]),
    ...(published ? [[`published the confirmed notes to ${remote}, which is memory only`]] : []),
    ...(held.length > 0 ? [[toned('warn', describeHeld(held))]] : []),
  ];
}

/** What to say when nothing moved, which must not suggest that everything is shared. */
export function idleLine(text: string, { name, memoryOnly }: Pick<RemoteInfo, 'name' | 'memoryOnly'>): Line {
  return [memoryOnly ? `${text}; ${name} is memory only, and is sent no table` : text];
}
