import { isConfirmed, isInferred, isProvisional, MODEL_PREFIX } from '../model/authorship.ts';
import { WORD_MEANING } from '../model/cause.ts';
import { cell, type Notes, type Row } from '../model/facets.ts';
import { parseList } from '../model/list.ts';
import { DISMISSED, describedColumns, type QuestionEntry } from '../model/question.ts';
import { recordChoice } from '../model/replaced.ts';
import { byColumn, upsert } from '../model/rows.ts';
import { withTerm } from '../model/terms.ts';
import { responseEffect } from './options.ts';
import { scaleInText } from './scales.ts';
import { sentenceOf, withoutSentence, withSentence } from './sentences.ts';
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
  if (!isPerson) return next;

  const question = { ...open, response };
  const columns = describedColumns(notes);
  const effect = responseEffect(question, columns);
  if (effect?.kind === 'means' && question.cause === WORD_MEANING) {
    const [phrase = ''] = parseList(question.trigger);
    return withTerm(next, { phrase, meaning: effect.meaning, source: author, confirmed: true, public: false });
  }
  const former = isConfirmed(open.intent) && open.response !== response ? responseEffect(open, columns) : undefined;
  const structure = byColumn(notes.structure);
  const meaning = byColumn(notes.meaning);
  const changed = (fields: (column: string) => Row | undefined): Row[] =>
    question.columns.flatMap((column) => {
      const row = fields(column);
      return row ? [{ column, ...row, source: author }] : [];
    });
  next = upsert(
    next,
    'structure',
    ...changed((column) => structureFields(structure.get(column), question, effect, former)),
  );
  if (question.type !== 'conflicting_definitions')
    return upsert(next, 'meaning', ...changed((column) => meaningFields(meaning.get(column), question, open)));
  if (response === DISMISSED) return next;
  const definition = uncredited(response);
  next = upsert(next, 'meaning', ...changed(() => ({ definition, user_confirmed: 'true' })));
  return question.columns.reduce(
    (all, column) => recordChoice(all, column, definition, open.options.map(uncredited)),
    next,
  );
}

function uncredited(option: string): string {
  return option.split(CREDIT).slice(0, -1).join(CREDIT);
}

/** The new response's sentence takes the place of the former one's. A scale that the definition gives is not said twice. */
function meaningFields(row: Row | undefined, question: QuestionEntry, former: QuestionEntry): Row | undefined {
  const written = cell(row, 'definition').trim();
  const sentence = sentenceOf(question);
  const stated = question.type === 'unit_scale' && scaleInText(withoutSentence(written, sentenceOf(former)));
  const isSaid = stated && stated === scaleInText(sentence);
  const definition = withSentence(written, isSaid ? '' : sentence, sentenceOf(former));
  return definition === written ? undefined : { definition, user_confirmed: definition && 'true' };
}
