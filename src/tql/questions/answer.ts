import { isInferred, isProvisional, MODEL_PREFIX } from '../model/authorship.ts';
import { type Effect, USER_ZONE } from '../model/effects.ts';
import { cell, type Notes, type Row } from '../model/facets.ts';
import { DISMISSED, describedColumns, type QuestionEntry } from '../model/question.ts';
import { byColumn, upsert } from '../model/rows.ts';
import { responseEffect } from './options.ts';
import { SCALES, scaleInText } from './scales.ts';
import { structureFields } from './structure.ts';

/** Separates a definition from its author in the options of a `conflicting_definitions` question. */
export const CREDIT = ' — ';

/** Records a response, and what it says about the question's columns. A model's response changes nothing else. */
export function answerQuestion(notes: Notes, open: QuestionEntry, response: string, author: string): Notes {
  const isPerson = !author.startsWith(MODEL_PREFIX);
  const reply = { ...open.intent, user_response: response, user_confirmed: isPerson ? 'true' : 'false' };
  let next = upsert(notes, 'intent', reply);
  if (open.ambiguity && isProvisional(open.ambiguity) && !(isPerson && isInferred(open.ambiguity))) {
    next = upsert(next, 'ambiguity', { ...open.ambiguity, source: author });
  }
  if (response === DISMISSED || !isPerson) return next;

  const question = { ...open, response };
  const effect = responseEffect(question, describedColumns(notes));
  const structure = byColumn(notes.structure);
  const meaning = byColumn(notes.meaning);
  const changed = (fields: (column: string) => Row | undefined): Row[] =>
    question.columns.flatMap((column) => {
      const row = fields(column);
      return row ? [{ column, ...row, source: author }] : [];
    });
  next = upsert(next, 'structure', ...changed((column) => structureFields(structure.get(column), question, effect)));
  return upsert(next, 'meaning', ...changed((column) => meaningFields(meaning.get(column), question, effect)));
}

function meaningFields(row: Row | undefined, question: QuestionEntry, effect: Effect | undefined): Row | undefined {
  if (question.type === 'conflicting_definitions') {
    return { definition: question.response.split(CREDIT).slice(0, -1).join(CREDIT), user_confirmed: 'true' };
  }
  const definition = cell(row, 'definition').trim();
  const sentence = sentenceFor(question, effect, definition);
  if (!sentence || definition.includes(sentence)) return undefined;
  const separator = /[.!?]$/.test(definition) ? ' ' : '. ';
  return { definition: definition ? definition + separator + sentence : sentence, user_confirmed: 'true' };
}

function sentenceFor({ type, response }: QuestionEntry, effect: Effect | undefined, definition: string): string {
  if (effect?.kind === 'zone') return effect.zone === USER_ZONE ? 'Local time.' : `Times are in ${effect.zone}.`;
  if (type === 'unit_scale' && effect?.kind === 'times' && !scaleInText(definition)) {
    const scale = SCALES.find(({ factor }) => factor === effect.factor);
    return scale ? `In ${scale.word}.` : '';
  }
  if (type === 'currency') return /^[A-Z]{3}$/.test(response) ? `In ${response}.` : '';
  return type === 'cumulative' || type === 'percent_or_fraction' ? `${response}.` : '';
}
