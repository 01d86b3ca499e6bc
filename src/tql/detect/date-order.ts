import { readingOf } from '../model/structure.ts';
import { isOrderOpen, possibleOrders } from '../profile/date-stats.ts';
import type { Finding } from '../questions/raise.ts';
import type { DateOrder } from '../values/calendar.ts';
import type { DataDetector } from './evidence.ts';

export const ORDER_NAMES: Record<DateOrder, string> = { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' };

export const detectDateOrder: DataDetector = ({ columns, declared }) =>
  columns.flatMap(({ name, dates }): Finding[] => {
    if (!dates) return [];
    const { onlyDmy, onlyMdy, notYmd, either, eitherEnd, onlyYmd } = dates;
    const finding = (cause: string, question: string, evidence: string, ...more: DateOrder[]): Finding[] => {
      const orders: DateOrder[] = more.length > 0 ? more : ['dmy', 'mdy'];
      const options: Finding['options'] = orders.map((order) => [ORDER_NAMES[order], { kind: 'order', order }]);
      return [{ cause, subject: name, question, options, evidence }];
    };
    const possible = possibleOrders(dates);
    if (onlyDmy && onlyMdy && possible.length > 1) {
      const evidence = `inconsistent: ${onlyDmy} has the day first, and ${onlyMdy} the month`;
      return finding(
        'date_order.inconsistent',
        'The order of day and month is inconsistent. Which is right?',
        evidence,
      );
    }
    const { order } = readingOf(declared.get(name));
    const contrary = order && { dmy: onlyMdy, mdy: onlyDmy, ymd: notYmd }[order];
    if (contrary) {
      const question = 'The data no longer fits the declared order of day and month. Which is right?';
      const evidence = `${contrary} cannot be read as @structure says`;
      return finding('date_order.contradicted', question, evidence, 'dmy', 'mdy', ...(order === 'ymd' ? [order] : []));
    }
    // A person's row is not inferred again, so it needs an order even where the data has come to prove one.
    const isUnread = either !== '' && readingOf(declared.get(name)).kind === 'date';
    if (order || !(isOrderOpen(dates) || isUnread)) return [];
    if (possible.includes('ymd')) {
      const evidence = `either end of ${eitherEnd || onlyYmd.examples[0]} could be the year, and no row rules that out`;
      return finding('date_order.short_year', 'Which part of these dates comes first?', evidence, ...possible);
    }
    const evidence = `${either} reads either way, and ${isOrderOpen(dates) ? 'no row has a day past 12' : '@structure gives no order'}`;
    return finding('date_order.open', 'Does the day or the month come first?', evidence);
  });
