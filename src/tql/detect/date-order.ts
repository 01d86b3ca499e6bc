import type { Finding } from '../questions/raise.ts';
import type { DataDetector } from './evidence.ts';

export const detectDateOrder: DataDetector = ({ columns }) =>
  columns.flatMap(({ name, dataType, stats: { dates } }): Finding[] => {
    if (!dates || !dataType.startsWith('date')) return [];
    const { onlyDmy, onlyMdy, either } = dates;
    const finding = (question: string, evidence: string): Finding[] => [
      {
        type: 'date_order',
        subject: name,
        question,
        options: [
          ['Day first', { kind: 'order', order: 'dmy' }],
          ['Month first', { kind: 'order', order: 'mdy' }],
        ],
        evidence,
      },
    ];
    if (onlyDmy && onlyMdy) {
      const evidence = `inconsistent: ${onlyDmy} has the day first, and ${onlyMdy} the month`;
      return finding('The order of day and month is inconsistent. Which is right?', evidence);
    }
    if (onlyDmy || onlyMdy || !either) return [];
    return finding('Does the day or the month come first?', `${either} reads either way, and no row has a day past 12`);
  });
