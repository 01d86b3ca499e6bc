import { formatParts, readingOf } from '../model/structure.ts';
import { provenMarks } from '../profile/column.ts';
import { filledCells } from '../profile/stats.ts';
import type { Finding } from '../questions/raise.ts';
import { EITHER_MARK } from '../values/reading.ts';
import type { DataDetector } from './evidence.ts';

export const detectNumberFormat: DataDetector = ({ columns, declared }) =>
  columns.flatMap(({ name, format, stats, extremes }): Finding[] => {
    const { numbers } = stats;
    if (!numbers) return [];
    const finding = (cause: string, question: string, evidence: string): Finding[] => [
      {
        cause,
        subject: name,
        question,
        options: [
          ['Decimal point', { kind: 'decimal', mark: 'point' }],
          ['Decimal comma', { kind: 'decimal', mark: 'comma' }],
        ],
        evidence,
      },
    ];
    const { onlyPoint, onlyComma, either } = numbers;
    if (provenMarks(numbers).length === 2 && numbers.count === filledCells(stats)) {
      return finding(
        'number_format.inconsistent',
        'Both decimal marks occur. Which is right?',
        `${onlyPoint} needs a decimal point, and ${onlyComma} a decimal comma`,
      );
    }
    const row = declared.get(name);
    const { kind, mark } = readingOf(row);
    const contrary = extremes && kind === 'number' && (mark === 'point' ? onlyComma : onlyPoint);
    if (contrary)
      return finding(
        'number_format.contradicted',
        'The data no longer fits the declared decimal mark. Which is right?',
        `${contrary} cannot be read as @structure says`,
      );
    if (!format.includes(EITHER_MARK) || (row && !formatParts(row).includes(EITHER_MARK))) return [];
    return finding(
      'number_format.open',
      'Is the decimal mark a point or a comma?',
      `${either} is either a fraction or a thousand times as much, and no value settles which`,
    );
  });
