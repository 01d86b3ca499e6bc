import type { Command } from './command.ts';

type Loader = () => Promise<{ default: Command }>;

export const GROUPS: Record<string, Record<string, Loader>> = {
  History: {
    init: () => import('./commands/init.ts'),
    commit: () => import('./commands/commit.ts'),
    status: () => import('./commands/status.ts'),
    list: () => import('./commands/list.ts'),
    log: () => import('./commands/log.ts'),
    show: () => import('./commands/show.ts'),
    diff: () => import('./commands/diff.ts'),
    apply: () => import('./commands/apply.ts'),
    get: () => import('./commands/get.ts'),
    set: () => import('./commands/set.ts'),
    insert: () => import('./commands/insert.ts'),
    delete: () => import('./commands/delete.ts'),
    define: () => import('./commands/define.ts'),
    rename: () => import('./commands/rename.ts'),
    blame: () => import('./commands/blame.ts'),
    restore: () => import('./commands/restore.ts'),
    revert: () => import('./commands/revert.ts'),
    mv: () => import('./commands/mv.ts'),
    untrack: () => import('./commands/untrack.ts'),
    purge: () => import('./commands/purge.ts'),
    export: () => import('./commands/export.ts'),
    create: () => import('./commands/create.ts'),
    verify: () => import('./commands/verify.ts'),
    gc: () => import('./commands/gc.ts'),
    config: () => import('./commands/config.ts'),
  },
  Teams: {
    branch: () => import('./commands/branch.ts'),
    switch: () => import('./commands/switch.ts'),
    merge: () => import('./commands/merge.ts'),
    conflicts: () => import('./commands/conflicts.ts'),
    resolve: () => import('./commands/resolve.ts'),
    remote: () => import('./commands/remote.ts'),
    clone: () => import('./commands/clone.ts'),
    fetch: () => import('./commands/fetch.ts'),
    pull: () => import('./commands/pull.ts'),
    push: () => import('./commands/push.ts'),
    sync: () => import('./commands/sync.ts'),
    heal: () => import('./commands/heal.ts'),
    watch: () => import('./commands/watch.ts'),
    daemon: () => import('./commands/daemon.ts'),
    ui: () => import('./commands/ui.ts'),
  },
  Meaning: {
    questions: () => import('./commands/questions.ts'),
    answer: () => import('./commands/answer.ts'),
    ask: () => import('./commands/ask.ts'),
    sql: () => import('./commands/sql.ts'),
    term: () => import('./commands/term.ts'),
    audit: () => import('./commands/audit.ts'),
    check: () => import('./commands/check.ts'),
    memory: () => import('./commands/memory.ts'),
    import: () => import('./commands/import.ts'),
    mcp: () => import('./commands/mcp.ts'),
  },
  Shell: {
    completion: () => import('./commands/completion.ts'),
    __complete: async () => ({ default: (await import('./commands/complete.ts')).completeCommand(loadCommands) }),
  },
};

/** The named command alone, or all of them if there is none of that name. */
export async function loadCommands(name?: string): Promise<Command[]> {
  const all = Object.values(GROUPS).flatMap((group) => Object.entries(group));
  const named = all.filter(([key]) => key === name);
  return Promise.all((named.length > 0 ? named : all).map(async ([, load]) => (await load()).default));
}
