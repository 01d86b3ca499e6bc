import { refreshNotes } from '../../src/tql/compose/refresh.ts';
import { readDbt } from '../../src/tql/interop/dbt.ts';
import { readFrictionless } from '../../src/tql/interop/frictionless.ts';
import { isOnSymbol, withStatedAnswers } from '../../src/tql/interop/import-answers.ts';
import { planImport } from '../../src/tql/interop/import-plan.ts';
import { chooseResource } from '../../src/tql/interop/resource.ts';
import { mergeForeignNotes } from '../../src/tql/merge/foreign.ts';
import { keyColumns } from '../../src/tql/model/key.ts';
import { isOpen, readQuestions } from '../../src/tql/model/question.ts';
import { byColumn, upsert } from '../../src/tql/model/rows.ts';
import { profileTable } from '../../src/tql/profile/profile.ts';
import { violations } from '../../src/tql/table/constraints.ts';
import { tableOf } from '../../src/tql/table/table.ts';

const SOURCE = 'import:s';

/** A document after the import of a Table Schema or a dbt file, with what there is to see of the outcome. */
export function imported(document, file, { trace = 't.csv', resource, givenKey = [], settings = {} } = {}) {
  const table = tableOf(document.table);
  const profile = profileTable(table);
  const project = { docBlock: () => '', testSettings: () => settings };
  const resources = [...readFrictionless(file, () => undefined), ...readDbt(file, project)];
  const chosen = chooseResource(resources, trace, table.columns, resource);
  const plan = planImport(chosen, { table, notes: document, profile, givenKey }, SOURCE);
  const witness = () => ({ author: 'finance', commit: 'c', time: '' });
  const merged = mergeForeignNotes({ notes: plan.own, conflicts: [] }, plan.foreign, SOURCE, witness);
  const notes = withStatedAnswers(
    refreshNotes(merged.notes, table, profile, plan.key).notes,
    plan.statements,
    isOnSymbol,
  );
  return {
    document: { ...notes, table: document.table },
    resource: chosen.name,
    rows: Object.fromEntries(byColumn(notes.structure)),
    key: keyColumns(notes),
    open: readQuestions(notes).flatMap((question) => (isOpen(question) ? question.cause : [])),
    conflicts: merged.conflicts.map(({ facet, column }) => `${facet} ${column}`),
    passedOver: plan.report.passedOver.map(({ column, what, reason }) => `${column ?? 'table'}: ${what}: ${reason}`),
    /** The rules that the table breaks, or another under the same notes. */
    broken: (other = document) => Array.from(violations(tableOf(other.table), notes), ({ rule }) => rule),
  };
}

/** A document in which a team has set cells of rows of `@structure`. */
export function edited(document, ...rows) {
  return { ...document, ...upsert(document, 'structure', ...rows.map((row) => ({ source: 'finance', ...row }))) };
}
