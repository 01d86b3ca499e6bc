import { IGNORE_FILE, type IgnoreRules, ignoredFileOf, ignoreRules } from '../../store/working/ignore.ts';
import { PurgedHistories } from '../../store/working/purged.ts';
import type { TraceState } from '../../store/working/state.ts';
import type { Workspace } from '../../store/workspace.ts';
import { TqlError } from '../../tql/errors.ts';
import { shellPath } from '../../tql/shell-word.ts';

/** Why a trace takes no part in a pull or a push. It is a warning, and a failure only for someone who named the trace. */
export class Skip extends TqlError {}

export function warnOfSkip(workspace: Workspace, { message, hint }: Skip): void {
  workspace.notify('warning', undefined, `${message}; ${hint}`);
}

/** What keeps traces from being exchanged, read once for a whole command. */
export class Restraints {
  private readonly ignores: IgnoreRules;
  private readonly histories: PurgedHistories;

  constructor(workspace: Workspace) {
    this.ignores = ignoreRules(workspace);
    this.histories = new PurgedHistories(workspace);
  }

  /** For a trace whose files are, or are about to be, at `path`. */
  ignored(trace: string, path = trace): Skip | undefined {
    const file = ignoredFileOf(this.ignores, path);
    if (file === undefined) return undefined;
    const reason = `${path === trace ? '' : `it was moved to ${path}, and `}${IGNORE_FILE} lists ${file === path ? 'it' : file}`;
    return new Skip(
      'ignored',
      `${trace} was skipped, since ${reason}`,
      `to take part in it, move any private file aside and edit ${IGNORE_FILE}`,
    );
  }

  purged({ name, id }: TraceState): Skip | undefined {
    const place = this.histories.placeOfTrace(id);
    if (place === undefined) return undefined;
    const hint = `\`tqlstore purge ${shellPath(name)} --yes\` removes its history here too, and leaves your files`;
    return new Skip('purged', `${name} was purged ${place}, and is no longer shared`, hint);
  }
}
