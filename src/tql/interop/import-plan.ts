import { uniqueBy } from '../collections.ts';
import { isConfirmed, isProvisional } from '../model/authorship.ts';
import { columnMatcher } from '../model/column-names.ts';
import { cell, isTrue, mapNotes, type Notes, type Row } from '../model/facets.ts';
import { keyColumns } from '../model/key.ts';
import { provenanceOf } from '../model/provenance.ts';
import { byColumn, upsert } from '../model/rows.ts';
import { type InferredColumn, inferColumns } from '../profile/column.ts';
import type { TableProfile } from '../profile/profile.ts';
import { filledCells } from '../profile/stats.ts';
import { inferKey, structureRow } from '../profile/structure.ts';
import type { Version } from '../table/version.ts';
import { valueKind } from '../values/reading.ts';
import { few, quoteText } from '../wording.ts';
import { deniedMarkers, disputedAnswers, type Statements, withoutYieldingAnswers } from './import-answers.ts';
import { type JoinedRow, joinRow } from './import-join.ts';
import { chooseKey } from './import-key.ts';
import { cellsFor, type Statement, saysSomething, statementOf } from './import-row.ts';
import type { Field, PassedOver, PassOver, Resource } from './resource.ts';

export interface ImportTarget extends Version {
  profile: TableProfile;
  /** From `commit --key`. */
  givenKey: readonly string[];
}

export interface ImportReport {
  matched: string[];
  /** Columns that only the file has, and that only the table has. */
  unmatchedFields: string[];
  unmatchedColumns: string[];
  /** What the file says of the table, and was not taken. */
  passedOver: PassedOver[];
}

export interface ImportPlan {
  /** The trace's notes, with all of `@structure` that nobody disputes. */
  own: Notes;
  /** What is to be merged into those: definitions, and whatever disagrees with a person. */
  foreign: Notes;
  statements: Statements;
  /** The key that the trace is to have. None leaves it to inference. */
  key: readonly string[];
  report: ImportReport;
}

/** Each column's field. One that has the column's very name comes before one that is only spelled alike. */
function pairFields({ fields }: Resource, columns: readonly string[]): Map<string, Field> {
  const match = columnMatcher(columns);
  const pairs = fields.flatMap((field): [string, Field][] => {
    const column = match(field.name);
    const hasBetter = column !== field.name && fields.some(({ name }) => name === column);
    return column === undefined || hasBetter ? [] : [[column, field]];
  });
  return new Map(uniqueBy(pairs, ([column]) => column));
}

/** One import of a resource. It starts from fresh inference, so that a second import repeats the first. */
class Import {
  readonly pairs: Map<string, Field>;
  readonly inferred: InferredColumn[];
  readonly passedOver: PassedOver[];
  readonly key: readonly string[];
  private readonly described: Map<string, Row>;
  private readonly primary: (string | undefined)[];
  private readonly guessedKey: string[];
  private readonly statedKey: string[];

  constructor(
    resource: Resource,
    private readonly target: ImportTarget,
    private readonly source: string,
  ) {
    const { table, notes, profile } = target;
    const match = columnMatcher(table.columns);
    this.pairs = pairFields(resource, table.columns);
    this.described = byColumn(notes.structure);
    this.inferred = inferColumns(table.columns, profile, provenanceOf(notes).columns);
    this.guessedKey = inferKey(this.inferred, profile);
    this.primary = resource.uniqueSets.flatMap(({ kind, columns }) => (kind === 'primary' ? columns.map(match) : []));
    const chosen = this.chosenKey();
    const isRequired = (column: string): boolean => this.isRequired(column);
    const choice = chooseKey(resource.uniqueSets, { match, isRequired, chosen, guessed: this.guessedKey });
    this.statedKey = choice.key;
    this.key = choice.key.length > 0 ? choice.key : chosen;
    this.passedOver = [...resource.passedOver, ...choice.passedOver].flatMap((item) => {
      const column = item.column === null ? null : match(item.column);
      return column === undefined ? [] : { ...item, column };
    });
  }

  /** Whether a column's row is from an earlier import of this file, and is now written anew. */
  owns(column: string): boolean {
    return cell(this.described.get(column), 'source') === this.source && this.pairs.has(column);
  }

  private isRequired(column: string): boolean {
    return this.pairs.get(column)?.required === true || this.primary.includes(column);
  }

  /** An answer makes a row its author's, with whatever key inference had marked in it. That is no choice. */
  private chosenKey(): readonly string[] {
    const marked = keyColumns(this.target.notes);
    const isChosen = (column: string): boolean => {
      const row = this.described.get(column);
      return !this.owns(column) && (isConfirmed(row) || !(isProvisional(row) || this.guessedKey.includes(column)));
    };
    return marked.some(isChosen) ? marked : this.target.givenKey;
  }

  private about(column: string): PassOver {
    return (what, reason) => this.passedOver.push({ column, what, reason });
  }

  statementOn(column: InferredColumn, field: Field): Statement {
    const passOver = this.about(column.name);
    if (field.notation?.missing?.includes('') === false && filledCells(column.stats) < this.target.profile.rows)
      passOver('missingValues without ""', 'a blank cell is always missing');
    return statementOf({ ...field, required: this.isRequired(column.name) }, column, passOver);
  }

  private holdsAny(column: string, texts: readonly string[]): boolean {
    const at = this.target.table.columns.indexOf(column);
    for (const cells of this.target.table.rows()) if (texts.includes(cells[at]?.trim() ?? '')) return true;
    return false;
  }

  /** Without the missing values that a person denies, or that would only cost the trace its guessed key. */
  private narrowed(statement: Statement, name: string): Statement {
    const { missing = [], ...rest } = statement;
    if (missing.length === 0) return statement;
    const named = (texts: string[]): string => `missingValues ${few(texts.map(quoteText))}`;
    const isGuessedKey = this.key.length === 0 && this.guessedKey.includes(name);
    if (isGuessedKey && !saysSomething(rest) && !this.holdsAny(name, missing)) {
      this.about(name)(named(missing), 'no cell holds one, and the column stays the guessed key');
      return rest;
    }
    const denied = deniedMarkers(this.target.notes, name).filter((text) => missing.includes(text));
    if (denied.length > 0) this.about(name)(named(denied), 'a person has answered otherwise');
    return { ...rest, missing: missing.filter((text) => !denied.includes(text)) };
  }

  /** The cells of a column's row that change. */
  rowFor(column: InferredColumn, given: Statement = {}): JoinedRow | undefined {
    const { name } = column;
    const statement = this.narrowed(given, name);
    const current = this.described.get(name);
    const others = this.owns(name) || isProvisional(current) ? undefined : current;
    const key = this.key.includes(name) ? 'true' : '';
    const fresh = { ...structureRow(column), key: this.guessedKey.includes(name) ? 'true' : '' };
    if (saysSomething(statement) || this.statedKey.includes(name)) {
      if (others) return joinRow(others, fresh, statement, key, this.about(name));
      const cells = cellsFor(statement, fresh, this.about(name));
      const isUnstated =
        !statement.dataType && !/^(string|enum|)$/.test(cell(cells, 'dataType')) && !cells.minValue && !cells.maxValue;
      const credit = { unstated: isUnstated ? 'dataType' : '', user_confirmed: 'true', source: this.source };
      return { row: { column: name, ...cells, key, ...credit } };
    }
    const readAs = cell(others ?? fresh, 'dataType');
    if (statement.dataType && readAs && valueKind(statement.dataType) !== valueKind(readAs))
      this.about(name)(
        `type ${statement.dataType}`,
        `it has no constraint or format, and the column is read as ${readAs}`,
      );
    if (this.owns(name))
      return { row: { ...fresh, ...(this.key.length > 0 && { key }), unstated: '', user_confirmed: '' } };
    const isOusted = this.key.length > 0 && !key && isTrue(cell(current, 'key'));
    return isOusted ? { row: { column: name, key } } : undefined;
  }
}

/** What a resource changes in a trace's notes. */
export function planImport(resource: Resource, target: ImportTarget, source: string): ImportPlan {
  const work = new Import(resource, target, source);
  const { pairs, inferred, passedOver, key } = work;
  const statements = new Map<string, Statement>();
  const rows = inferred.flatMap((column) => {
    const field = pairs.get(column.name);
    if (field) statements.set(column.name, work.statementOn(column, field));
    return work.rowFor(column, statements.get(column.name)) ?? [];
  });
  const reopened = withoutYieldingAnswers(target.notes, statements, (column) => work.owns(column));
  const own = upsert(reopened, 'structure', ...rows.map(({ row }) => row));
  const meaning = [...pairs].flatMap(([column, { description }]): Row[] =>
    description.trim() ? [{ column, definition: description.trim(), user_confirmed: 'true', source }] : [],
  );
  const rivals = rows.flatMap(({ rival }) => (rival ? { ...rival, source } : []));
  // The merge would take a column of the notes that these lack for one that was dropped.
  const blank = mapNotes((name) => ({ columns: own[name].columns, rows: [] }));
  const claims = upsert(upsert(blank, 'meaning', ...meaning), 'structure', ...rivals);
  const paired = new Set(pairs.values());
  const report = {
    matched: [...pairs.keys()],
    unmatchedFields: resource.fields.filter((field) => !paired.has(field)).map(({ name }) => name),
    unmatchedColumns: target.table.columns.filter((column) => !pairs.has(column)),
    passedOver,
  };
  return { own, foreign: upsert(claims, 'intent', ...disputedAnswers(own, statements)), statements, key, report };
}
