import { compareText, sum, unique } from '../collections.ts';
import { causeAbout } from '../model/cause.ts';
import { NO_EFFECT } from '../model/effects.ts';
import { readingOf } from '../model/structure.ts';
import type { InferredColumn } from '../profile/column.ts';
import type { Finding } from '../questions/raise.ts';
import { isMissing } from '../values/cell.ts';
import { count, few, shorten } from '../wording.ts';
import type { DataDetector } from './evidence.ts';

/** Strays in more columns than this have one cause, such as a row of notes, and get one question. */
const MOST_ASKED_APART = 3;
const MOST_LISTED = 40;

function findings(columns: InferredColumn[]): Finding[] {
  const values = unique(columns.flatMap(({ strays }) => strays.examples))
    .sort(compareText)
    .slice(0, MOST_LISTED);
  const named = few(values.map((text) => `"${shorten(text, 30)}"`));
  const cells = sum(columns.map(({ strays }) => strays.count));
  const kinds = unique(columns.map(({ numbers, dates }) => (numbers ? 'numbers' : dates ? 'dates' : 'times')));
  return columns.map(({ name }) => ({
    cause: causeAbout('stray_value.unreadable', named),
    subject: name,
    question: `What ${values.length > 1 ? 'do' : 'does'} ${named} stand for?`,
    options: [
      ['No value: leave such cells out', { kind: 'missing', values }],
      ['A value that has yet to be corrected in the table', NO_EFFECT],
      ['A label like the others: the column holds text', { kind: 'text' }],
    ],
    evidence: `${count(cells, 'cell')} among the ${kinds.join(' and ')} of ${few(columns.map((column) => column.name.trim()))} cannot be read`,
  }));
}

export const detectStrays: DataDetector = ({ columns, declared }) => {
  const strayed = columns.flatMap((column) => {
    const reading = readingOf(declared.get(column.name));
    const examples = column.strays.examples.filter((text) => !isMissing(text, reading));
    const isText = declared.has(column.name) && reading.kind === 'text';
    return examples.length > 0 && !isText ? { ...column, strays: { ...column.strays, examples } } : [];
  });
  return strayed.length > MOST_ASKED_APART ? findings(strayed) : strayed.flatMap((column) => findings([column]));
};
