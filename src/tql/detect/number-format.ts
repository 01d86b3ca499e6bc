import { NO_EFFECT } from '../model/effects.ts';
import { formatParts, readingOf } from '../model/structure.ts';
import { otherMark, provenMark } from '../profile/number-stats.ts';
import type { Finding, Option } from '../questions/raise.ts';
import { EITHER_MARK } from '../values/reading.ts';
import { count } from '../wording.ts';
import type { DataDetector } from './evidence.ts';

const POINT: Option = ['Decimal point', { kind: 'decimal', mark: 'point' }];
const COMMA: Option = ['Decimal comma', { kind: 'decimal', mark: 'comma' }];
const BOTH: Option = ['Both: read each value by the mark that fits it', { kind: 'decimal', mark: 'both' }];

/**
 * 1. A person declared a mark, and most values need the other: which is right?
 * 2. Some values need the mark that most do not: are they to be read by their own?
 * 3. As many need one as the other: which is right?
 * 4. Some fit either, and the format leaves it open: which is it?
 */
export const detectNumberFormat: DataDetector = ({ columns, declared }) =>
  columns.flatMap(({ name, format, numbers }): Finding[] => {
    const row = declared.get(name);
    const reading = readingOf(row);
    if (!numbers || reading.takesBothMarks) return [];
    const finding = (cause: string, question: string, evidence: string, ...options: Option[]): Finding[] => [
      { cause, subject: name, question, options, evidence },
    ];
    const { only, either } = numbers;
    const mark = provenMark(numbers);
    if (mark && reading.kind === 'number' && mark !== reading.mark) {
      const question = 'The data no longer fits the declared decimal mark. Which is right?';
      const evidence = `${only[mark].examples[0]} cannot be read as @structure says`;
      return finding('number_format.contradicted', question, evidence, POINT, COMMA);
    }
    if (mark && only[otherMark(mark)].count > 0) {
      if (formatParts(row).includes(`decimal ${mark}`)) return [];
      const { count: cells, examples } = only[otherMark(mark)];
      const question = 'A few values have the other decimal mark. Are they to be read by it?';
      const evidence = `${name} has a decimal ${mark} in ${count(only[mark].count, 'cell')}, and the other in ${cells}, such as ${examples[0]}`;
      const leave: Option = ['No: they have yet to be corrected in the table', NO_EFFECT];
      return finding('number_format.strays', question, evidence, ['Yes', BOTH[1]], leave);
    }
    if (!mark && only.point.count > 0) {
      const evidence = `${only.point.examples[0]} needs a decimal point, and ${only.comma.examples[0]} a decimal comma`;
      return finding(
        'number_format.inconsistent',
        'Both decimal marks occur. Which is right?',
        evidence,
        POINT,
        COMMA,
        BOTH,
      );
    }
    if (!either || !(row ? formatParts(row) : format).includes(EITHER_MARK)) return [];
    const evidence = `${either} is either a fraction or a thousand times as much, and ${mark ? '@structure leaves it open' : 'no value settles which'}`;
    return finding('number_format.open', 'Is the decimal mark a point or a comma?', evidence, POINT, COMMA);
  });
