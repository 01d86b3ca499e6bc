import { readingOf } from '../model/structure.ts';
import type { Finding } from '../questions/raise.ts';
import { EITHER_SIDE, NEGATIVE } from '../values/reading.ts';
import type { DataDetector } from './evidence.ts';

export const detectLedgerSides: DataDetector = ({ columns, declared }) =>
  columns.flatMap(({ name, format, numbers }): Finding[] => {
    const examples = Object.values(numbers?.sides ?? {}).filter(Boolean);
    const row = declared.get(name);
    if (examples.length === 0 || (row ? readingOf(row).negative : !format.includes(NEGATIVE + EITHER_SIDE))) return [];
    return [
      {
        cause: 'ledger_sign.sides',
        subject: name,
        question: 'The amounts are marked as credits or debits. Which are negative?',
        options: [
          ['Debits (DR), as on a bank statement', { kind: 'negative', side: 'DR' }],
          ['Credits (CR), as in a ledger', { kind: 'negative', side: 'CR' }],
        ],
        evidence: `${name} holds ${examples.map((text) => text.trim()).join(' and ')}, and no sign`,
      },
    ];
  });
