import { groupBy, unique } from '../../tql/collections.ts';
import { TqlError } from '../../tql/errors.ts';
import type { Disagreement } from '../../tql/memory/disagreements.ts';
import { type Knowledge, LOCAL, type MemoryEntry } from '../../tql/memory/entry.ts';
import { columnsOf, isSameDataset } from '../../tql/memory/likeness.ts';
import { type MemoryHit, searchEntries } from '../../tql/memory/search.ts';
import { type Suggestion, suggestDefinitions } from '../../tql/memory/suggest.ts';
import { adoptTerms, confirmRecalledTasks, termOffers } from '../../tql/memory/terms.ts';
import { isConfirmed, isRecalled, MEMORY_PREFIX } from '../../tql/model/authorship.ts';
import { DISTINCT_PREFIX } from '../../tql/model/context.ts';
import { cell, type Notes } from '../../tql/model/facets.ts';
import { joinList, parseList } from '../../tql/model/list.ts';
import { readQuestions } from '../../tql/model/question.ts';
import { columnCalled } from '../../tql/model/reference.ts';
import { recordChoice } from '../../tql/model/replaced.ts';
import { labelledRows, upsert } from '../../tql/model/rows.ts';
import { distinctTermKey, findTerm, phraseKey } from '../../tql/model/terms.ts';
import { withoutQuestions } from '../../tql/questions/raise.ts';
import { tableColumnName } from '../../tql/table/find.ts';
import { few, normalise } from '../../tql/wording.ts';
import type { CommitResult } from '../edit/trace-edit.ts';
import { disagreementsIn, loadMemory } from '../memory/memory.ts';
import { othersThan, ownKnowledge } from '../memory/recall.ts';
import { chooseName } from '../working/lookup.ts';
import { openTrace } from '../working/trace.ts';
import type { Workspace } from '../workspace.ts';
import { type ChangeOptions, changeTrace, revisedSnapshot } from './change.ts';

/**
 * What any known trace says of a column or a word.
 *
 * @example
 * const [best] = await memorySearch(workspace, { text: 'settlement time' });
 */
export async function memorySearch(workspace: Workspace, { text }: { text: string }): Promise<MemoryHit[]> {
  return searchEntries(loadMemory(workspace).all, text);
}

/**
 * The columns that related traces define, type or answer differently.
 *
 * @example
 * for (const { column, definitions } of await memoryConflicts(workspace)) report(column, definitions);
 */
export async function memoryConflicts(workspace: Workspace): Promise<Disagreement[]> {
  return disagreementsIn(workspace);
}

export { disagreementsIn };

function currentOthers(workspace: Workspace, trace: string): MemoryEntry[] {
  return othersThan(trace, loadMemory(workspace).current);
}

/**
 * Definitions that other traces offer for a trace's columns, best first, with reasons.
 *
 * @example
 * const suggestions = await memorySuggest(workspace, { trace: 'february' });
 */
export async function memorySuggest(workspace: Workspace, options: { trace?: string } = {}): Promise<Suggestion[]> {
  const trace = openTrace(workspace, options.trace);
  const own = ownKnowledge(trace.name, trace.snapshot());
  return suggestDefinitions(own, currentOthers(workspace, trace.name), workspace.now());
}

/** For any column, what the other traces of a table's dataset have confirmed of it. */
function rivalDefinitions(own: Knowledge, others: readonly MemoryEntry[]): (column: string) => string[] {
  const related = others.filter((entry) => isSameDataset(own, entry));
  return (column) =>
    related
      .flatMap((entry) => columnsOf(entry).get(normalise(column) || column) ?? [])
      .flatMap(({ confirmed, definition }) => (confirmed && definition) || []);
}

export interface AdoptOptions extends ChangeOptions {
  /** Columns, or the phrases of terms. Without any, every column that has no confirmed definition and one candidate, and every recalled term and task. */
  columns?: string[];
  /** The trace whose definitions are taken. */
  from?: string;
}

/** Confirms what was recalled about some columns besides their meaning. */
function confirmRecalled(notes: Notes, columns: readonly string[]): Notes {
  const constraints = notes.structure.rows.filter((row) => isRecalled(row) && columns.includes(cell(row, 'column')));
  const answers = readQuestions(notes).filter(
    (question) => isRecalled(question.ambiguity) && question.columns.every((name) => columns.includes(name)),
  );
  const confirmed = upsert(notes, 'structure', ...constraints.map((row) => ({ ...row, user_confirmed: 'true' })));
  return upsert(confirmed, 'intent', ...answers.map(({ intent }) => ({ ...intent, user_confirmed: 'true' })));
}

/**
 * Takes and confirms the best suggestions, in one commit.
 *
 * @example
 * await memoryAdopt(workspace, { trace: 'february', columns: ['amount'], from: 'january' });
 */
export async function memoryAdopt(
  workspace: Workspace,
  options: AdoptOptions = {},
): Promise<CommitResult & { adopted: Suggestion[] }> {
  const { from } = options;
  const { commit, value: adopted } = await changeTrace(workspace, options, async (edit) => {
    const { snapshot, state } = edit;
    const named = options.columns ?? [];
    const own = ownKnowledge(state.name, snapshot);
    const others = currentOthers(workspace, state.name);
    const source = from === undefined ? undefined : chooseName(from, unique(others.map(({ trace }) => trace)));
    const sources = others.filter(({ trace }) => trace === (source ?? trace));
    const known = termOffers(own, sources);
    const phrases = named.filter((name) => !columnCalled(snapshot.columns, name) && known.has(phraseKey(name)));
    const columns = named.filter((name) => !phrases.includes(name)).map((name) => tableColumnName(snapshot, name));
    const offers = groupBy(suggestDefinitions(own, sources, workspace.now()), ({ column }) => column);
    const settled = new Set(snapshot.notes.meaning.rows.filter(isConfirmed).map((row) => cell(row, 'column')));
    for (const column of columns) {
      if (!offers.has(column) && !settled.has(column))
        throw new TqlError(
          'not_found',
          `the memory has no definition of ${column}`,
          'write one with `tqlstore define`',
        );
    }
    const taken = [...offers.values()].flatMap(([best, rival]) => {
      if (named.length > 0) return columns.includes(best.column) ? best : [];
      if (settled.has(best.column)) return [];
      if (!rival || best.score - rival.score > 0.2) return best;
      workspace.notify(
        'warning',
        state.name,
        `sources disagree on ${best.column}; name the column to take the best, or choose with --from`,
      );
      return [];
    });
    const names = taken.map(({ column }) => column);
    const rows = taken.map(({ column, definition, trace }) => ({
      column,
      definition,
      user_confirmed: 'true',
      source: MEMORY_PREFIX + trace,
    }));
    const asked = readQuestions(snapshot.notes).filter(
      ({ type, column }) => type === 'conflicting_definitions' && names.includes(column ?? ''),
    );
    // Only a definition that was asked for by name or by source is a choice between those of the dataset.
    const chosen = columns.length > 0 || from !== undefined ? taken : [];
    const rivalsOf = rivalDefinitions(own, others);
    const adopted = chosen.reduce(
      (next, { column, definition }) => recordChoice(next, column, definition, rivalsOf(column)),
      upsert(withoutQuestions(snapshot.notes, asked), 'meaning', ...rows),
    );
    const described =
      named.length > 0 && columns.length === 0
        ? adopted
        : confirmRecalled(adopted, named.length > 0 ? columns : snapshot.columns);
    const notes = named.length > 0 ? adoptTerms(described, phrases, known) : confirmRecalledTasks(described);
    await edit.record(
      await revisedSnapshot(edit, notes),
      options.message ?? `adopt ${few([...names, ...phrases]) || 'recalled notes'} from memory`,
    );
    return taken;
  });
  return { ...commit, adopted };
}

/**
 * Records that a column is not the same thing as its namesakes in related traces, which silences the report for everyone.
 *
 * @example
 * await memoryDistinct(workspace, { trace: 'refunds', column: 'amount' });
 */
export async function memoryDistinct(
  workspace: Workspace,
  options: ChangeOptions & { column: string },
): Promise<CommitResult> {
  const { commit } = await changeTrace(workspace, options, async (edit) => {
    const { snapshot, state } = edit;
    const taught = columnCalled(snapshot.columns, options.column)
      ? undefined
      : findTerm(snapshot.notes, options.column);
    const column = taught?.phrase ?? tableColumnName(snapshot, options.column);
    const key = taught ? distinctTermKey(column) : DISTINCT_PREFIX + column;
    const rivals = (await memoryConflicts(workspace)).flatMap(({ definitions }) => {
      const own = definitions.find(
        (position) => position.trace === state.name && position.origin === LOCAL && position.column === column,
      );
      return own ? definitions.filter(({ definition }) => definition !== own.definition).map(({ trace }) => trace) : [];
    });
    if (rivals.length === 0)
      throw new TqlError(
        'not_found',
        `no related trace disagrees about ${column}`,
        '`tqlstore memory conflicts` lists those that do',
      );
    const traces = unique([
      ...parseList(cell(labelledRows('context', snapshot.notes.context).get(key), 'value')),
      ...rivals,
    ]);
    const notes = upsert(snapshot.notes, 'context', { key, value: joinList(traces) });
    await edit.record(
      await revisedSnapshot(edit, notes),
      options.message ?? `${column} is not the same as in ${few(traces)}`,
    );
  });
  return commit;
}
