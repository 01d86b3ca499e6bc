import { expect, test } from 'vitest';
import { carryTakenNotes } from '../../../src/tql/merge/rewritten-notes.ts';
import { emptyNotes } from '../../../src/tql/model/facets.ts';
import { withFacet } from '../../../src/tql/model/rows.ts';

/** `a=1 b=2` as rows of `@context`. */
function notes(text) {
  const rows = Array.from(text.matchAll(/(\w)=(\S+)/g), ([, key, value]) => ({ key, value }));
  return withFacet(emptyNotes(), 'context', rows);
}

const version = ([written, taken]) => ({ written: notes(written), taken: notes(taken) });

test.each([
  // The case; the edit and each earlier version, as written and as taken; and the result.
  ['an untouched facet is as it was taken', ['a=1', 'a=1'], [['a=1', 'a=1! b=2']], 'a=1! b=2'],
  ['so is an untouched row', ['a=1 b=3', 'a=1 b=3?'], [['a=1 b=2', 'a=1! b=2!']], 'a=1! b=3?'],
  ['a row that was only inferred stays', ['a=2', 'a=2'], [['a=1', 'a=1 b=2']], 'a=2 b=2'],
  ['one that inference moved stays moved', ['a=1 c=3', 'a=1 c=3'], [['a=1', 'b=1']], 'c=3 b=1'],
  ['a deleted row goes', ['a=1', 'a=1'], [['a=1 b=2', 'a=1! b=2!']], 'a=1!'],
  [
    'a merge takes each row from its side',
    ['a=2 b=2', 'a=2 b=2'],
    [
      ['a=2 b=1', 'a=2! b=1'],
      ['a=1 b=2', 'a=1 b=2?'],
    ],
    'a=2! b=2?',
  ],
  ['a first version is as it is taken', ['a=1', 'a=1!'], [], 'a=1!'],
])('%s', (_, edited, earlier, expected) => {
  expect(carryTakenNotes(version(edited), earlier.map(version))).toEqual(notes(expected));
});
