import type { Failure } from '../../store/operations/failure.ts';
import { TqlError } from '../../tql/errors.ts';

const OVERTAKEN = 'the remote has documents that are not here yet';

export function isOvertaken({ error }: Failure): boolean {
  return error.code === 'push_rejected' && error.message.endsWith(OVERTAKEN);
}

export function rejection(reason: string): TqlError {
  if (
    /fetch first|fast-forward|lock|failed to update|stale|incorrect old|already exists/i.test(reason) &&
    !/hook/.test(reason)
  ) {
    return new TqlError(
      'push_rejected',
      `push rejected: ${OVERTAKEN}`,
      'run `tqlstore sync`, or `tqlstore pull` and then push again',
    );
  }
  return new TqlError(
    'push_rejected',
    `push rejected by the remote: ${reason}`,
    'ask its owner to allow pushes to branches under tql/; nothing was lost',
  );
}
