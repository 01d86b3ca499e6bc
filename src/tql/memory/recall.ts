import { uniqueBy } from '../collections.ts';
import { IS_RUNNING, RUNNING } from '../detect/cumulative.ts';
import { detectInNotes } from '../detect/detectors.ts';
import { SCALE_DRIFT } from '../detect/drift.ts';
import { IMPLIED_SCALE } from '../detect/unit-scale.ts';
import { unlessRefused } from '../errors.ts';
import { parseFormula } from '../formula/parse.ts';
import { followsOrigin, isConfirmed, isInferred, MEMORY_PREFIX } from '../model/authorship.ts';
import { causeCode, questionIdentity } from '../model/cause.ts';
import { NO_EFFECT } from '../model/effects.ts';
import { cell, type Notes, type Row, sameNotes } from '../model/facets.ts';
import { parseList } from '../model/list.ts';
import { type Question, readQuestions } from '../model/question.ts';
import { definitionId } from '../model/replaced.ts';
import { byColumn, labelledRows, upsert } from '../model/rows.ts';
import { termRow, withTerm } from '../model/terms.ts';
import { CREDIT } from '../questions/answer.ts';
import { type Finding, isWithdrawable, raiseQuestions } from '../questions/raise.ts';
import { type Scale, scaleInText } from '../questions/scales.ts';
import { withoutSentence } from '../questions/sentences.ts';
import { reopenContradicted } from '../questions/standing.ts';
import { valueKind } from '../values/reading.ts';
import { normalise } from '../wording.ts';
import type { Knowledge, KnownAnswer, KnownColumn } from './entry.ts';
import { areDistinct, columnsOf, compatible, contradicts } from './likeness.ts';
import { inOwnNames, meaningKey, termOffers } from './terms.ts';

/** Something that one trace has to offer. */
interface Offer<T> {
  from: Knowledge;
  value: T;
}

function sourceOf({ from }: Offer<unknown>): string {
  return MEMORY_PREFIX + from.trace;
}

/**
 * The offer that a row takes, if any.
 *
 * 1. It was recalled, and nobody has confirmed it: what its origin now offers, whatever the others say.
 * 2. It is vacant: the first offer, if all that are made agree.
 * 3. Anything else is someone's own, and stays.
 */
function choose<T>(
  row: Row | undefined,
  isVacant: boolean,
  offers: Offer<T>[],
  keyOf: (value: T) => string,
): Offer<T> | undefined {
  if (followsOrigin(row)) return offers.find((offer) => sourceOf(offer) === cell(row, 'source'));
  return isVacant && uniqueBy(offers, ({ value }) => keyOf(value)).length === 1 ? offers[0] : undefined;
}

type Namesakes = Map<string, Offer<KnownColumn>[]>;

/**
 * What a namesake's definition says must not be belied here: by a unit in the cells, by another scale in the file, or by
 * a jump away from its scale. That it is a running total is left out where the column does not look like one.
 */
function namesakesOf(notes: Notes, own: Knowledge, sources: readonly Knowledge[]): Namesakes {
  const questions = readQuestions(notes);
  const namesakes = (column: KnownColumn): Offer<KnownColumn>[] => {
    const causes = questions.flatMap(({ cause, columns }) => (columns.includes(column.name) ? cause : []));
    const isOtherScale = ({ word }: Scale): boolean =>
      causes.some((cause) => cause === SCALE_DRIFT || (causeCode(cause) === IMPLIED_SCALE && !cause.endsWith(word)));
    return sources.flatMap((from) => {
      const key = normalise(column.name) || column.name;
      const value = columnsOf(from).get(key);
      if (!value || !compatible(column, value) || areDistinct(own, from, key) || contradicts(column, value)) return [];
      const scale = scaleInText(value.definition ?? '');
      if (scale && isOtherScale(scale)) return [];
      if (causes.includes(RUNNING) || !value.definition) return { from, value };
      const definition = withoutSentence(value.definition, `${IS_RUNNING}.`);
      return { from, value: { ...value, definition, confirmed: value.confirmed && definition !== '' } };
    });
  };
  return new Map(own.columns.map((column) => [column.name, namesakes(column)]));
}

function jumpedColumns(notes: Notes): string[] {
  return readQuestions(notes).flatMap(({ cause, columns }) => (cause === SCALE_DRIFT ? columns : []));
}

/** Fills a table's notes from traces of the same dataset, unconfirmed, and updates what was recalled before. */
export function recall(notes: Notes, own: Knowledge, sources: readonly Knowledge[]): Notes {
  const offers = namesakesOf(notes, own, sources);
  const described = recallConstraints(recallDefinitions(notes, offers, choose), offers);
  const answered = recallAnswers(detectInNotes(described), sources, choose);
  return recallTerms(recallTasks(answered, own, sources), own, sources, choose);
}

/** Fills only the definitions that are blank, the questions that are open and the terms that are lacking, and follows nothing. */
export function fillBlanks(notes: Notes, own: Knowledge, sources: readonly Knowledge[]): Notes {
  const ifVacant: typeof choose = (_row, isVacant, offers, keyOf) => choose(undefined, isVacant, offers, keyOf);
  const defined = recallDefinitions(notes, namesakesOf(notes, own, sources), ifVacant);
  const answered = recallAnswers(sameNotes(defined, notes) ? notes : detectInNotes(defined), sources, ifVacant);
  return recallTerms(answered, own, sources, ifVacant);
}

/** Leaves out the definitions that someone has passed over for another, unless that has happened to all of them. */
function current(offers: Offer<KnownColumn>[]): Offer<KnownColumn>[] {
  const replaced = new Set(offers.flatMap(({ value }) => value.replaces ?? []));
  const left = offers.filter(({ value }) => !replaced.has(definitionId(value.definition ?? '')));
  return left.length > 0 ? left : offers;
}

function recallDefinitions(notes: Notes, namesakes: Namesakes, pick: typeof choose): Notes {
  const meaning = byColumn(notes.meaning);
  const findings: Finding[] = [];
  const rows = [...namesakes].flatMap(([column, all]): Row[] => {
    const row = meaning.get(column);
    const isVacant = cell(row, 'definition') === '' && isInferred(row);
    const confirmed = all.filter(({ value }) => value.confirmed);
    const offers = isVacant ? current(confirmed) : confirmed;
    const chosen = pick(row, isVacant, offers, ({ definition = '' }) => normalise(definition));
    if (chosen)
      return [{ column, definition: chosen.value.definition ?? '', user_confirmed: '', source: sourceOf(chosen) }];
    if (isVacant && offers.length > 1) findings.push(disagreement(column, offers));
    return [];
  });
  return raiseQuestions(upsert(notes, 'meaning', ...rows), findings, () => false);
}

function disagreement(column: string, offers: Offer<KnownColumn>[]): Finding {
  const distinct = uniqueBy(offers, ({ value }) => normalise(value.definition ?? ''));
  return {
    cause: 'conflicting_definitions.related',
    subject: column,
    question: 'Related traces disagree. Which definition holds here?',
    options: distinct.map(({ from, value }) => [
      `${value.definition}${CREDIT}${value.author}, in ${from.trace}`,
      NO_EFFECT,
    ]),
    evidence: `${distinct.map(({ from }) => from.trace).join(' and ')} define ${column} differently`,
  };
}

function recallConstraints(notes: Notes, namesakes: Namesakes): Notes {
  const structure = byColumn(notes.structure);
  const rows = [...namesakes].flatMap(([column, all]): Row[] => {
    const row = structure.get(column);
    const offers = all.flatMap(({ from, value }) => (value.constraints ? { from, value: value.constraints } : []));
    const chosen = choose(row, isInferred(row), offers, (fields) => JSON.stringify(fields));
    if (!chosen) return [];
    // How this file writes its numbers and dates is a fact about this file, unless its data leaves that open.
    const isProven = valueKind(cell(chosen.value, 'dataType')) !== 'text' && !cell(row, 'format').includes(' or ');
    const format = (isProven ? '' : cell(chosen.value, 'format')) || cell(row, 'format');
    return [{ column, ...chosen.value, format, user_confirmed: '', source: sourceOf(chosen) }];
  });
  return upsert(notes, 'structure', ...rows);
}

/** An option that only the origin's cells gave rise to, such as a currency that this table lacks, answers nothing here. */
function fits({ options }: Question, answer: KnownAnswer): boolean {
  return (
    options.length === 0 || options.includes(answer.response) || !parseList(answer.options).includes(answer.response)
  );
}

function recallAnswers(notes: Notes, sources: readonly Knowledge[], pick: typeof choose): Notes {
  const answers = sources.flatMap((from) => from.answers.map((value) => ({ from, value })));
  const about = (subject: { columns: string[]; trigger: string }): string[] =>
    (subject.columns.length > 0 ? subject.columns : [subject.trigger]).map(normalise);
  const identityOf = ({ cause = '', question }: { cause?: string; question: string }): string =>
    questionIdentity({ cause, clarifying_question: question });
  const questions = readQuestions(notes);
  const jumped = jumpedColumns(notes);
  const hasJumped = ({ type, cause, columns }: Question): boolean =>
    type === 'unit_scale' && cause !== SCALE_DRIFT && columns.some((name) => jumped.includes(name));
  let next = notes;
  for (const question of questions.filter((each) => !isConfirmed(each.intent) && !hasJumped(each))) {
    const offers = answers.filter(
      ({ value }) =>
        identityOf(value) === identityOf(question) && about(question).every((name) => about(value).includes(name)),
    );
    const chosen = pick(question.ambiguity, isWithdrawable(question), offers, ({ response }) => response);
    if (!chosen || !fits(question, chosen.value)) continue;
    next = upsert(next, 'ambiguity', { ...question.ambiguity, source: sourceOf(chosen) });
    next = upsert(next, 'intent', { ...question.intent, user_response: chosen.value.response });
  }
  // A question about a phrase, such as whose "yesterday" counts, has not been raised here yet, and comes over whole.
  const phrased = answers.filter(
    ({ value }) => value.columns.length === 0 && !questions.some(({ trigger }) => trigger === value.trigger),
  );
  for (const { value } of phrased) {
    const chosen = choose(
      undefined,
      true,
      phrased.filter((other) => other.value.trigger === value.trigger),
      ({ response }) => response,
    );
    if (!chosen) continue;
    const { trigger, type, cause = '', question, options, effects, response } = chosen.value;
    next = upsert(next, 'ambiguity', { query_trigger: trigger, ambiguity_type: type, source: sourceOf(chosen) });
    next = upsert(next, 'intent', {
      query_trigger: trigger,
      clarifying_question: question,
      cause,
      options,
      effects,
      user_response: response,
    });
  }
  return reopenContradicted(next);
}

function recallTasks(notes: Notes, own: Knowledge, sources: readonly Knowledge[]): Notes {
  const names = own.columns.map(({ name }) => name);
  const offers = sources.flatMap((from) => {
    const tasks = from.tasks.map((task): Row => ({ ...task, formula: inOwnNames(cell(task, 'formula'), from, own) }));
    return tasks.filter((task) => isComputable(cell(task, 'formula'), names)).map((value) => ({ from, value }));
  });
  const present = labelledRows('tasks', notes.tasks);
  const rows = uniqueBy(offers, ({ value }) => value.name).flatMap(({ value: { name = '' } }): Row[] => {
    const rivals = offers.filter(({ value }) => value.name === name);
    const chosen = choose(present.get(name), !present.has(name), rivals, (task) =>
      cell(task, 'formula').replace(/\s/g, ''),
    );
    return chosen ? [{ ...chosen.value, source: sourceOf(chosen) }] : [];
  });
  return upsert(notes, 'tasks', ...rows);
}

function recallTerms(notes: Notes, own: Knowledge, sources: readonly Knowledge[], pick: typeof choose): Notes {
  return [...termOffers(own, sources)].reduce((next, [phrase, offers]) => {
    const present = termRow(notes, phrase);
    const chosen = pick(present, !present, offers, ({ meaning }) => meaningKey(meaning));
    return chosen
      ? withTerm(next, { ...chosen.value, source: sourceOf(chosen), confirmed: false, public: false })
      : next;
  }, notes);
}

function isComputable(formula: string, columns: string[]): boolean {
  return unlessRefused(() => parseFormula(formula, columns)) !== undefined;
}
