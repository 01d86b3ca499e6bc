import * as v from 'valibot';
import { isRecord } from '../tql/collections.ts';
import type { Row } from '../tql/model/facets.ts';

// Parts that the schemas of the store's JSON files share. A value is tested with `v.is` and then used as it was read,
// so a field that a later release adds is neither refused nor lost.

/** `v.object` and `v.record` would take an array for one. */
export const Fields = v.custom<Record<string, unknown>>(isRecord);

/** `v.record` would pass over a column called `constructor`. */
export const Cells = v.custom<Row>(
  (value) => isRecord(value) && Object.values(value).every((text) => typeof text === 'string'),
);

export const Texts = v.array(v.string());

export const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
