import { readingOf } from '../model/structure.ts';
import type { Finding } from '../questions/raise.ts';
import type { DataDetector } from './evidence.ts';

export const detectDateOrder: DataDetector = ({ columns, declared }) =>
  columns.flatMap(({ name, dataType, stats: { dates } }): Finding[] => {
    if (!dates || !dataType.startsWith('date')) return [];
    const { onlyDmy, onlyMdy, either } = dates;
    const finding = (cause: string, question: string, evidence: string): Finding[] => [
      {
        cause,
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
      return finding(
        'date_order.inconsistent',
        'The order of day and month is inconsistent. Which is right?',
        evidence,
      );
    }
    const { order } = readingOf(declared.get(name));
    const contrary = order && (order === 'dmy' ? onlyMdy : onlyDmy);
    if (contrary)
      return finding(
        'date_order.contradicted',
        'The data no longer fits the declared order of day and month. Which is right?',
        `${contrary} cannot be read as @structure says`,
      );
    if (onlyDmy || onlyMdy || order || !either) return [];
    return finding(
      'date_order.open',
      'Does the day or the month come first?',
      `${either} reads either way, and no row has a day past 12`,
    );
  });
