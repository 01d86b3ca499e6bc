import { describe, expect, test } from 'vitest';
import { mergeClaims } from '../../../src/tql/merge/claims.ts';
import { describePlace, makeConflict } from '../../../src/tql/merge/conflict.ts';
import { mergeOrder } from '../../../src/tql/merge/order.ts';

const PLACE = { facet: 'table', kind: 'cell', row: '1', column: 'v' };
const DELETED = null;
const witness = (side) => ({ author: ['older', 'newer'][side], commit: `c${side}`, time: `t${side}` });

/** A conflict that was already open, between values that are dated before either side's. */
function open(...values) {
  const sides = values.map((value) => ({ value, author: 'earlier', commit: '', time: `s${value}` }));
  return { value: values.at(-1), conflict: makeConflict(PLACE, 'first', sides) };
}

const edited = (value) => ({ value, edited: true });
const claim = (given) => (typeof given === 'object' && given ? given : { value: given });
const merge = (base, older, newer) => mergeClaims(PLACE, claim(base), [claim(older), claim(newer)], witness);

describe('claims', () => {
  test.each([
    // The case, the base, the older side, the newer side, and the value that stands.
    ['nobody changed it', 'a', 'a', 'a', 'a'],
    ['both changed it alike', 'a', 'b', 'b', 'b'],
    ['the older side changed it', 'a', 'b', 'a', 'b'],
    ['the newer side changed it', 'a', 'a', 'b', 'b'],
    ['one side cleared it', 'a', '', 'a', ''],
    ['one side deleted it', 'a', DELETED, 'a', DELETED],
    ['both deleted it', 'a', DELETED, DELETED, DELETED],
    ['one renamed a column in which the other edited', 'a', 'b', edited('a'), 'b'],
    ['one side resolved a conflict', open('a', 'b'), 'a', open('a', 'b'), 'a'],
    ['one side resolved it with the value that was shown', open('a', 'b'), open('a', 'b'), 'b', 'b'],
    ['both resolved it alike', open('a', 'b'), 'a', 'a', 'a'],
    ['a deletion replaces a claim with no edit inside', 'a', open(DELETED, 'a'), DELETED, DELETED],
    ['each side replaced claims until one was left', open('a', 'b', 'c'), open('a', 'b'), open('b', 'c'), 'b'],
  ])('%s', (_, base, older, newer, value) => {
    expect(merge(base, older, newer)).toEqual({ value });
  });

  test.each([
    // The case, the three versions, the values in conflict from the oldest, and the one that is shown.
    ['both changed it', 'a', 'c', 'b', ['c', 'b'], 'b'],
    ['a change against clearing it', 'a', 'b', '', ['b', ''], ''],
    ['a change against a later deletion', 'a', 'b', DELETED, ['b', DELETED], 'b'],
    ['a deletion against an edit inside', 'a', DELETED, edited('a'), [DELETED, 'a'], 'a'],
    ['two different resolutions', open('a', 'b'), 'a', 'b', ['a', 'b'], 'b'],
    ['a conflict that nobody touched', open('a', 'b'), open('a', 'b'), open('a', 'b'), ['a', 'b'], 'b'],
    ['a conflict that arose on one side', 'x', open('a', 'b'), 'x', ['a', 'b'], 'b'],
    ['a third value joins a conflict', 'x', open('a', 'b'), 'c', ['a', 'b', 'c'], 'c'],
    ['two conflicts share a value', 'x', open('a', 'c'), open('b', 'c'), ['a', 'b', 'c'], 'c'],
    ['a claim that the newer side replaced is gone', 'a', open('a', 'b'), 'c', ['b', 'c'], 'c'],
    ['so is one that the older side replaced', 'a', 'c', open('a', 'b'), ['b', 'c'], 'c'],
    [
      'a deletion replaces no claim with an edit inside',
      'a',
      { ...open(DELETED, 'a'), edited: true },
      DELETED,
      ['a', DELETED],
      'a',
    ],
    ['a new name replaces it', 'a', { ...open(DELETED, 'a'), edited: true }, 'b', [DELETED, 'b'], 'b'],
    ['a resolution removes only the claims that it knew', open('a', 'b'), open('a', 'b', 'c'), 'a', ['c', 'a'], 'a'],
  ])('%s', (_, base, older, newer, values, shown) => {
    const { value, conflict } = merge(base, older, newer);
    expect([conflict.sides.map((side) => side.value), value]).toEqual([values, shown]);
  });

  test('each value has its witness, and one that both claim is credited to the newer side', () => {
    const authors = (...versions) => merge(...versions).conflict.sides.map(({ author }) => author);
    expect(authors('a', 'b', 'c')).toEqual(['older', 'newer']);
    expect(authors('x', open('a', 'b'), 'b')).toEqual(['earlier', 'newer']);
  });

  test('a conflict remembers the value from before the first disagreement', () => {
    const conflict = open('a', 'b');
    const merges = [
      merge('x', 'b', 'c'),
      merge('x', conflict, 'c'),
      merge('x', 'c', conflict),
      merge(conflict, 'a', 'b'),
    ];
    expect(merges.map(({ conflict }) => conflict.base)).toEqual(['x', 'first', 'first', 'first']);
  });
});

describe('a conflict', () => {
  const side = (time, commit, value) => ({ author: '', time, commit, value });
  const SIDES = [side('1', 'z', 'z'), side('2', 'a', 'z'), side('2', 'b', 'a'), side('2', 'b', 'b')];

  test('orders its sides by time, commit and value, so that it is the same from either direction', () => {
    expect(makeConflict(PLACE, '', SIDES.toReversed())).toEqual({ ...makeConflict(PLACE, '', SIDES), sides: SIDES });
  });

  test('has another id in another place, or between other claims', () => {
    const elsewhere = [{}, { facet: 'meaning' }, { row: '2' }, { column: 'w' }, { position: 3 }];
    const ids = [
      ...elsewhere.map((change) => makeConflict({ ...PLACE, ...change }, '', SIDES).id),
      ...[side('1', 'y', 'z'), side('1', 'z', 'y')].map((first) => makeConflict(PLACE, '', SIDES.with(0, first)).id),
    ];
    expect(new Set(ids).size).toBe(ids.length);
  });

  test.each([
    [PLACE, '@table[1].v'],
    [{ ...PLACE, kind: 'row', column: null }, '@table[1]'],
    [{ ...PLACE, kind: 'column', row: null }, '@table column v'],
  ])('names its place: %j', (place, text) => {
    expect(describePlace(place)).toBe(text);
  });
});

test.each([
  // Digits are the base's items, in its order. Letters are new.
  ['nothing moved', '012', '012', '012'],
  ['an item goes after the one that precedes it on its side', '0ab12', '01c2', '0ab1c2'],
  ['or first, if none does', 'a012', '012', 'a012'],
  ['in one place, the older side comes first', '012a', '012b', '012ab'],
  ['what one side lacks is still placed', '012', '02', '012'],
  ['the older side re-sorted', '210', '012', '210'],
  ['the newer side re-sorted', '012', '210', '210'],
  ['both did, and the newer is followed', '210', '102', '102'],
  ['an inserted item follows its neighbour through a re-sort', '210', '01a2', '21a0'],
  ['an item that follows none stays first', '210', 'a', 'a210'],
  ['an item after the only one that is left goes last', '102', '0a', '102a'],
  ['an appended item stays last', '210', '012a', '210a'],
])('the order of a merge: %s', (_, older, newer, expected) => {
  const ITEMS = '012abc';
  const ids = (items) => Int32Array.from(items, (item) => ITEMS.indexOf(item));
  expect(Array.from(mergeOrder([ids(older), ids(newer)], 3, ITEMS.length), (id) => ITEMS[id]).join('')).toBe(expected);
});
