import { fileStem } from '../file-names.ts';
import { englishMonth } from '../values/names.ts';
import { words } from '../wording.ts';

// How much it says that two tables share a name. Columns' names are normalised.

const GENERIC =
  /^(id|key|index|no|name|title|label|value|date|time|timestamp|year|month|day|type|kind|category|status|code|count|total|notes?|comments?|description|text|data|column\d+|.|\d+)$/;

/** Names that say something, but that tables of any subject have: an amount is as well rain as revenue. */
const COMMONPLACE =
  /^(amount|sum|number|quantity|qty|price|cost|rate|score|size|level|weight|result|unit|units|group|class|item|region|area|country|state|city|place|location|source|user|start|end|week|quarter|period)$/;

export function isGeneric(key: string): boolean {
  return GENERIC.test(key);
}

export function isCommonplace(key: string): boolean {
  return COMMONPLACE.test(key);
}

/** Whether two files have the same name but for their folders, numbers and months, as a series' exports do. */
export function areNamedAlike(a: string, b: string): boolean {
  const stem = (trace: string): string =>
    words(fileStem(trace).replace(/\d+/g, ' '))
      .split(' ')
      .filter((word) => word.length > 1 && !englishMonth(word))
      .join(' ');
  return stem(a) === stem(b);
}
