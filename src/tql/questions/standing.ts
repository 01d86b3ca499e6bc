import { followsOrigin, INFERRED, isConfirmed } from '../model/authorship.ts';
import { isDrift } from '../model/cause.ts';
import { USER_ZONE } from '../model/effects.ts';
import { cell, type Notes, type Row } from '../model/facets.ts';
import { DISMISSED, isOpen, type QuestionEntry, readQuestions } from '../model/question.ts';
import { byColumn, upsert } from '../model/rows.ts';
import { currenciesOf } from '../model/structure.ts';
import { differInCurrency } from './currencies.ts';
import { isTimeZone } from './derive.ts';
import { responseEffect } from './options.ts';
import { deniesScale, scaleInText } from './scales.ts';
import { sentenceOf, withoutSentence } from './sentences.ts';

// An answer lasts only as long as its evidence.

function zonesIn(definition: string): string[] {
  const named = definition.match(/\b[A-Z]\w+(?:\/[A-Z][\w+-]+)+|\bUTC\b(?![-+])/g) ?? [];
  return [...named.filter(isTimeZone), ...(/\blocal time\b/i.test(definition) ? [USER_ZONE] : [])];
}

/** Whether a definition says otherwise, and nowhere the same. One that is silent contradicts nothing. */
function contradicts(definition: string, question: QuestionEntry): boolean {
  const effect = responseEffect(question, question.columns);
  switch (question.type) {
    case 'unit_scale': {
      if (effect?.kind !== 'times' || definition.includes(sentenceOf(question) || '\0')) return false;
      const stated = scaleInText(definition);
      return stated ? stated.factor !== effect.factor : deniesScale(definition);
    }
    case 'sentinel':
      // An answer adds no sentence here, so only an unconfirmed one gives way: a person's would be reopened for ever.
      return (
        effect?.kind === 'missing' &&
        !isConfirmed(question.intent) &&
        effect.values.some((text) => definition.includes(text)) &&
        /\b(real|not missing)\b/i.test(definition)
      );
    case 'currency':
      return /^[A-Z]{3}$/.test(question.response) && differInCurrency(question.response, definition);
    case 'temporal_perspective': {
      const zones = zonesIn(definition);
      // Someone's local time may well be the zone that was answered.
      const isComparable = effect?.kind === 'zone' && (effect.zone === 'UTC' || !zones.includes(USER_ZONE));
      return isComparable && zones.length > 0 && !zones.includes(effect.zone);
    }
    case 'percent_or_fraction': {
      const [isPercent, isFraction] = [/percent|%/i, /fraction|\b0 (to|and) 1\b/i].map((says) => says.test(definition));
      return question.cause.endsWith('.share') && isPercent !== isFraction && isPercent !== (effect?.kind === 'times');
    }
    default:
      return false;
  }
}

/** Takes back a response, and its sentence from the definitions of the columns whose cells belie it. */
export function reopen(notes: Notes, question: QuestionEntry, belied: readonly string[]): Notes {
  const meaning = byColumn(notes.meaning);
  const definitions = belied.map((column): Row => {
    const definition = withoutSentence(cell(meaning.get(column), 'definition'), sentenceOf(question));
    return { column, definition, ...(definition === '' && { user_confirmed: '', source: INFERRED }) };
  });
  const opened = upsert(notes, 'intent', { ...question.intent, user_response: '', user_confirmed: '' });
  const owned = question.ambiguity ? upsert(opened, 'ambiguity', { ...question.ambiguity, source: INFERRED }) : opened;
  return upsert(owned, 'meaning', ...definitions);
}

/** Reopens the detectors' questions whose answers a column's definition or its cells now contradict. */
export function reopenContradicted(notes: Notes): Notes {
  const answered = readQuestions(notes).filter(
    (question) =>
      question.cause !== '' && !isOpen(question) && question.response !== DISMISSED && !isDrift(question.cause),
  );
  if (answered.length === 0) return notes;
  const meaning = byColumn(notes.meaning);
  const structure = byColumn(notes.structure);
  return answered.reduce((next, question) => {
    const byCells = question.columns.filter(
      (name) =>
        question.cause === 'currency.unstated' &&
        differInCurrency(question.response, currenciesOf(structure.get(name))),
    );
    const isDenied = question.columns.some((name) => contradicts(cell(meaning.get(name), 'definition'), question));
    return byCells.length > 0 || isDenied ? reopen(next, question, byCells) : next;
  }, notes);
}

/** Takes back each recalled definition that names another currency than the cells do. */
export function withdrawContradicted(notes: Notes): Notes {
  const structure = byColumn(notes.structure);
  const fallen = notes.meaning.rows.filter(
    (row) =>
      followsOrigin(row) && differInCurrency(currenciesOf(structure.get(cell(row, 'column'))), cell(row, 'definition')),
  );
  return fallen.length > 0
    ? upsert(notes, 'meaning', ...fallen.map((row) => ({ ...row, definition: '', source: INFERRED })))
    : notes;
}
