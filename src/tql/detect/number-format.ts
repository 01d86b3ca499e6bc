import { provenMarks } from '../infer/column.ts';
import { EITHER_MARK } from '../infer/format.ts';
import { filledCells } from '../infer/stats.ts';
import type { Finding } from '../questions/raise.ts';
import type { DataDetector } from './evidence.ts';

export const detectNumberFormat: DataDetector = ({ columns }) =>
  columns.flatMap(({ name, format, stats }): Finding[] => {
    const { numbers } = stats;
    if (!numbers) return [];
    const isMixed = provenMarks(numbers).length === 2 && numbers.count === filledCells(stats);
    if (!isMixed && !format.includes(EITHER_MARK)) return [];
    return [
      {
        type: 'number_format',
        subject: name,
        question: isMixed ? 'Both decimal marks occur. Which is right?' : 'Is the decimal mark a point or a comma?',
        options: [
          ['Decimal point', { kind: 'decimal', mark: 'point' }],
          ['Decimal comma', { kind: 'decimal', mark: 'comma' }],
        ],
        evidence: isMixed
          ? `${numbers.onlyPoint} needs a decimal point, and ${numbers.onlyComma} a decimal comma`
          : `${numbers.either} is either a fraction or a thousand times as much, and no value settles which`,
      },
    ];
  });
