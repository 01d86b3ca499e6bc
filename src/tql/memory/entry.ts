import { followsOrigin, isConfirmed, isProvisional, MEMORY_PREFIX } from '../model/authorship.ts';
import { WORD_MEANING } from '../model/cause.ts';
import { DISTINCT_PREFIX, REPLACES_PREFIX } from '../model/context.ts';
import { cell, cellsOf, type Notes, type Row, rowOf } from '../model/facets.ts';
import { parseList } from '../model/list.ts';
import { DISMISSED, readQuestions } from '../model/question.ts';
import { byColumn } from '../model/rows.ts';
import { enumValues, readingOf, stated } from '../model/structure.ts';
import { distinctTermKey, tasksIn, termsIn } from '../model/terms.ts';
import { normalise } from '../wording.ts';
import { isCommonplace } from './names.ts';

const CONSTRAINT_FIELDS = ['nullAllowed', 'dataType', 'minValue', 'maxValue', 'format', 'key'];

/** The origin of this workspace's own traces. */
export const LOCAL = 'local';

export interface KnownColumn {
  name: string;
  type: string;
  definition?: string;
  author?: string;
  confirmed?: boolean;
  /** Its row of `@structure`, if a person has confirmed it. */
  constraints?: Row;
  /** The traces whose column of this name is something else. */
  distinctFrom?: string[];
  /** The ids of the definitions that were passed over for this one. */
  replaces?: string[];
  /** What its cells carry, and for a commonplace name what they are like. Neither goes into a digest. */
  units?: string[];
  values?: { greatest: string; labels: string[] };
}

export interface KnownAnswer {
  type: string;
  /** Absent for a person's own question, and in the digests of older releases. */
  cause?: string;
  trigger: string;
  columns: string[];
  question: string;
  options: string;
  effects: string;
  response: string;
}

export interface KnownTerm {
  phrase: string;
  meaning: string;
  author: string;
  confirmed: boolean;
  /** Set if it may go into a digest even if it quotes cells. */
  public?: boolean;
  /** The traces in which the phrase is something else. */
  distinctFrom?: string[];
}

/** What another trace can recall from one trace's notes. */
export interface Knowledge {
  trace: string;
  commit: string;
  time: string;
  columns: KnownColumn[];
  answers: KnownAnswer[];
  tasks: Row[];
  /** Absent where there are none. */
  terms?: KnownTerm[];
  /** The traces from which it has recalled rows that still follow them. */
  recalledFrom: string[];
  /** In a digest: what a purge knows the trace's history by. The first release wrote none. */
  marks?: string[];
}

export interface MemoryEntry extends Knowledge {
  /** `local`, a remote's name, or that name and `digest`. */
  origin: string;
}

export function isDigest({ origin }: MemoryEntry): boolean {
  return origin.endsWith(' digest');
}

/** Rows of the `tql` tool have no `user_confirmed`; there, a definition that someone wrote counts as confirmed. */
function isVouched(row: Row | undefined): boolean {
  return isConfirmed(row) || (!isProvisional(row) && cell(row, 'user_confirmed') === '' && cell(row, 'source') === '');
}

export function knowledgeOf(
  notes: Notes,
  names: readonly string[],
  about: Pick<Knowledge, 'trace' | 'commit' | 'time'> & { author: string },
): Knowledge {
  const meaning = byColumn(notes.meaning);
  const structure = byColumn(notes.structure);
  const context = new Map(notes.context.rows.map((row) => [cell(row, 'key'), cell(row, 'value')]));
  const columns = names.map((name): KnownColumn => {
    const defined = meaning.get(name);
    const described = structure.get(name);
    const distinct = context.get(DISTINCT_PREFIX + name);
    const { units } = readingOf(described);
    const replaced = context.get(REPLACES_PREFIX + name);
    const definition = cell(defined, 'definition').trim();
    return {
      name,
      type: stated(described, 'dataType'),
      ...(definition && { definition, author: cell(defined, 'source') || about.author, confirmed: isVouched(defined) }),
      ...(isConfirmed(described) && { constraints: rowOf(CONSTRAINT_FIELDS, cellsOf(described, CONSTRAINT_FIELDS)) }),
      ...(replaced && { replaces: parseList(replaced) }),
      ...(units.length > 0 && { units }),
      ...(isCommonplace(normalise(name)) && {
        values: { greatest: stated(described, 'maxValue'), labels: enumValues(described) },
      }),
      ...(distinct && { distinctFrom: parseList(distinct) }),
    };
  });
  const answers = readQuestions(notes, names)
    .filter(
      ({ intent, response, type }) =>
        isConfirmed(intent) && response !== '' && response !== DISMISSED && type !== 'conflicting_definitions',
    )
    // What was answered on a word travels as its term.
    .filter(({ cause }) => cause !== WORD_MEANING)
    .map(({ type, cause, trigger, columns, question, response, intent }) => ({
      type,
      ...(cause && { cause }),
      trigger,
      columns,
      question,
      response,
      options: cell(intent, 'options'),
      effects: cell(intent, 'effects'),
    }));
  const recalled = [notes.meaning, notes.structure, notes.ambiguity, notes.tasks].flatMap(({ rows }) =>
    rows.filter(followsOrigin),
  );
  const terms = termsIn(notes).map(({ phrase, meaning, source, confirmed, public: isPublic }): KnownTerm => {
    const distinct = context.get(distinctTermKey(phrase));
    const author = source || about.author;
    return {
      phrase,
      meaning,
      author,
      confirmed,
      ...(isPublic && { public: true }),
      ...(distinct && { distinctFrom: parseList(distinct) }),
    };
  });
  const fields = ['name', 'description', 'formula'];
  return {
    trace: about.trace,
    commit: about.commit,
    time: about.time,
    columns,
    answers,
    ...(terms.length > 0 && { terms }),
    tasks: tasksIn(notes)
      .filter((row) => !isProvisional(row))
      .map((row) => rowOf(fields, cellsOf(row, fields))),
    recalledFrom: [...new Set(recalled.map((row) => cell(row, 'source').slice(MEMORY_PREFIX.length)))],
  };
}

export function hasRecallableNotes({ columns, answers, tasks, terms = [] }: Knowledge): boolean {
  return (
    answers.length + tasks.length > 0 ||
    terms.some(({ confirmed }) => confirmed) ||
    columns.some(({ confirmed, constraints }) => confirmed || constraints)
  );
}
