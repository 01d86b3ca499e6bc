import type { Failure } from '../../store/operations/failure.ts';
import { TqlError } from '../../tql/errors.ts';

const OVERTAKEN = 'the remote has documents that are not here yet';

export function isOvertaken({ error }: Failure): boolean {
  return error.code === 'push_rejected' && error.message.endsWith(OVERTAKEN);
}

/** Whether another push came first. Only git's own words can say so: a host's may speak of a lock for any reason. */
function wasOvertaken(reason: string): boolean {
  const [status = '', ...said] = reason.split('; ');
  if (/\b(fetch first|non-fast-forward|stale info|incorrect old|reference already exists)\b/i.test(status)) return true;
  const isUnexplained = /\b(failed to (update ref|lock|delete)|cannot lock ref)\b/i.test(status);
  return isUnexplained && (said.length === 0 || /but expected|already exists|File exists/.test(reason));
}

export function rejection(reason: string): TqlError {
  if (wasOvertaken(reason)) {
    return new TqlError(
      'push_rejected',
      `push rejected: ${OVERTAKEN}`,
      'run `tqlstore sync`, or `tqlstore pull` and then push again',
    );
  }
  return new TqlError(
    'push_rejected',
    `push rejected by the remote: ${reason}`,
    'if that is a rule of the host, ask its owner to allow pushes to branches under tql/; nothing was lost',
  );
}
