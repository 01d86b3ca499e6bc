import { groupBy, itemAt, unique } from '../collections.ts';
import { shortId } from '../hash.ts';
import { INFERRED, isInferred, isProvisional } from '../model/authorship.ts';
import { causeType, identityOfCause } from '../model/cause.ts';
import { type Effect, formatEffect, UNKNOWN_EFFECT } from '../model/effects.ts';
import { cell, type Notes, type Row } from '../model/facets.ts';
import { formatList, joinList, parseList } from '../model/list.ts';
import { isOpen, type Question, type QuestionEntry, readQuestions } from '../model/question.ts';
import { upsert, withFacet } from '../model/rows.ts';

/** The effect is unknown where the table lacks what it would take to compute it. */
export type Option = [text: string, effect: Effect | undefined];

/** A doubt about one column, or about a phrase. Findings with the same cause and options become one question. */
export interface Finding {
  /** An answer holds for as long as this stays the same. */
  cause: string;
  subject: string;
  /** It names no column, so that it survives a rename. */
  question: string;
  options: Option[];
  evidence: string;
}

/** Whether a question is the tool's own, and nobody has replied to it. */
export function isWithdrawable(question: QuestionEntry): boolean {
  return isOpen(question) && isInferred(question.ambiguity);
}

/** A question that stands for good keeps a finding from being raised: the same one, or a person's of that type. */
function covers(question: QuestionEntry, finding: Finding): boolean {
  if (isWithdrawable(question) || question.type !== causeType(finding.cause)) return false;
  const isAbout = question.columns.includes(finding.subject) || question.trigger === finding.subject;
  return isAbout && (question.cause === finding.cause || !isProvisional(question.ambiguity));
}

export function withoutQuestions(notes: Notes, gone: readonly QuestionEntry[]): Notes {
  if (gone.length === 0) return notes;
  const rows = new Set<Row | undefined>(gone.flatMap(({ intent, ambiguity }) => [intent, ambiguity]));
  for (const { intent, ambiguity } of readQuestions(notes)) if (!rows.has(intent)) rows.delete(ambiguity);
  const without = (facet: Row[]): Row[] => facet.filter((row) => !rows.has(row));
  return withFacet(withFacet(notes, 'intent', without(notes.intent.rows)), 'ambiguity', without(notes.ambiguity.rows));
}

/** An earlier release knew no effect for some options. A question that it asked gains the one that its option has now. */
export function withKnownEffects(notes: Notes, findings: readonly Finding[]): Notes {
  const rows = readQuestions(notes).flatMap((question) => {
    const written = parseList(cell(question.intent, 'effects'));
    const isSame = ({ cause, subject }: Finding): boolean => cause === question.cause && subject === question.column;
    const options = new Map(written.includes(UNKNOWN_EFFECT) ? findings.find(isSame)?.options : []);
    const effects = written.map((effect, at) =>
      effect === UNKNOWN_EFFECT ? formatEffect(options.get(question.options[at] ?? '')) : effect,
    );
    return options.size > 0 ? [{ ...question.intent, effects: formatList(effects) }] : [];
  });
  return rows.length > 0 ? upsert(notes, 'intent', ...rows) : notes;
}

/** Rewriting evidence would put noise into every diff of the table, so it stands until one of its figures is far off. */
function holds(recorded: string, fresh: string): boolean {
  const [old = [], now = []] = [recorded, fresh].map((line) =>
    Array.from(line.matchAll(/\d[\d,]*(\.\d+)?/g), ([digits]) => Number(digits.replaceAll(',', ''))),
  );
  const isClose = (figure: number, at: number): boolean =>
    figure <= 4 * itemAt(now, at) && itemAt(now, at) <= 4 * figure;
  return recorded !== '' && (old.length !== now.length || old.every(isClose));
}

/** Records findings as questions, and withdraws the unanswered ones in `scope` that are no longer found. */
export function raiseQuestions(notes: Notes, findings: Finding[], scope: (question: Question) => boolean): Notes {
  const existing = readQuestions(notes);
  const fresh = findings.filter((finding) => !existing.some((question) => covers(question, finding)));
  const groups = [...groupBy(fresh, ({ cause, options }) => JSON.stringify([cause, options])).values()];
  const raised = groups.map((group) => {
    const trigger = joinList(group.map(({ subject }) => subject));
    const id = shortId(trigger, identityOfCause(group[0].cause));
    return { ...group[0], trigger, id, recorded: existing.find((old) => old.id === id && isWithdrawable(old)) };
  });
  const stale = existing.filter((question) => isWithdrawable(question) && scope(question));
  const kept = withoutQuestions(
    notes,
    stale.filter(({ id }) => !raised.some((question) => question.id === id)),
  );
  if (raised.length === 0) return kept;

  // Questions of one type about the same columns share a row of `@ambiguity`.
  const others = readQuestions(kept).filter(({ id }) => !raised.some((question) => question.id === id));
  const sharing = groupBy(raised, ({ trigger, cause }) => `${causeType(cause)} ${trigger}`);
  const ambiguities = Array.from(sharing.values(), (group): Row => {
    const [{ trigger, cause }] = group;
    const type = causeType(cause);
    const other = others.find((question) => question.trigger === trigger && question.type === type);
    const lines = group.map(({ evidence, recorded }) =>
      recorded && holds(recorded.evidence, evidence) ? recorded.evidence : evidence,
    );
    const all = unique([other?.evidence ?? '', ...lines]).filter(Boolean);
    return {
      query_trigger: trigger,
      ambiguity_type: type,
      ambiguity_risk: all.filter((line) => !all.some((longer) => longer !== line && longer.includes(line))).join('; '),
      source: cell(other?.ambiguity, 'source') || INFERRED,
    };
  });
  const intents = raised.map(({ trigger, cause, question, options, recorded }) => ({
    query_trigger: trigger,
    clarifying_question: recorded?.question ?? question,
    cause: recorded ? cell(recorded.intent, 'cause') : cause,
    options: formatList(options.map(([text]) => text)),
    effects: formatList(options.map(([, effect]) => formatEffect(effect))),
  }));
  return upsert(upsert(kept, 'ambiguity', ...ambiguities), 'intent', ...intents);
}
