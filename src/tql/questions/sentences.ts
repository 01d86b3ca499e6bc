import { isDrift } from '../model/cause.ts';
import { USER_ZONE } from '../model/effects.ts';
import { DISMISSED, type QuestionEntry } from '../model/question.ts';
import { responseEffect } from './options.ts';
import { SCALES } from './scales.ts';

/** What a question's response adds to the definition of its columns. Blank for most. */
export function sentenceOf(question: QuestionEntry): string {
  const { type, response, cause, columns } = question;
  if (response === '' || response === DISMISSED || isDrift(cause)) return '';
  const effect = responseEffect(question, columns);
  if (effect?.kind === 'zone') return effect.zone === USER_ZONE ? 'Local time.' : `Times are in ${effect.zone}.`;
  if (type === 'unit_scale' && effect?.kind === 'times') {
    const scale = SCALES.find(({ factor }) => factor === effect.factor);
    return scale ? `In ${scale.word}.` : '';
  }
  if (type === 'currency') return /^[A-Z]{3}$/.test(response) ? `In ${response}.` : '';
  return type === 'cumulative' || type === 'percent_or_fraction' ? `${response}.` : '';
}

/** Where it stands as a whole sentence, and not as the end of someone's own. */
function placeOf(definition: string, sentence: string): number {
  const at = sentence ? definition.lastIndexOf(sentence) : -1;
  return at >= 0 && /(^|[.!?] )$/.test(definition.slice(Math.max(0, at - 2), at)) ? at : -1;
}

/** Puts a sentence in the place of an earlier one, or else at the end. Either may be blank. */
export function withSentence(definition: string, sentence: string, earlier = ''): string {
  const at = placeOf(definition, earlier);
  if (at >= 0) {
    const parts = [definition.slice(0, at), sentence, definition.slice(at + earlier.length)];
    return parts.flatMap((part) => part.trim() || []).join(' ');
  }
  if (!sentence || definition.includes(sentence)) return definition;
  return definition ? `${definition}${/[.!?]$/.test(definition) ? '' : '.'} ${sentence}` : sentence;
}

export function withoutSentence(definition: string, sentence: string): string {
  return withSentence(definition, '', sentence);
}
