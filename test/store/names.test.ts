import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeName, encodeName, isSafeComponent } from '../../src/store/git/ref-names.ts';
import { checkNoLink, checkTraceName, traceNameOf, workspacePath } from '../../src/store/working/paths.ts';
import { awkwardText } from '../support/arbitraries.ts';
import { Sandbox } from '../support/sandbox.ts';

describe("a trace's name", () => {
  test.each([
    'a.csv',
    'A.TSV',
    'a.tab',
    'a.psv',
    'a.tql',
    'deep/er/a.csv',
    '.github/a.csv',
    'my.git/a.csv',
    '..a/a b.csv',
  ])('can be %s', (name) => expect(() => checkTraceName(name)).not.toThrow());

  test.each([
    ['a step upwards', 'a/../../b.csv'],
    ['a step in place', './a.csv'],
    ['an absolute path', '/etc/a.csv'],
    ['a doubled slash', 'a//b.csv'],
    ["a code repository's folder", 'a/.git/b.csv'],
    ["the store's folder, in any case", '.TqlStore/a.csv'],
    ['one of them with what Windows strips', '.git. /a.csv'],
    ["Windows' short name for one", 'GIT~1/a.csv'],
    ["and for the store's", 'tqlsto~1/a.csv'],
    ['one with a character that macOS ignores', '.g\u200cit/a.csv'],
    ['a line break', 'a\nb.csv'],
    ['an escape', 'a\x1b.csv'],
  ])('cannot have %s', (_, name) => {
    expect(() => checkTraceName(name)).toThrow('not a plain path');
  });

  test.each([
    ['a script', 'a.csv.sh', 'rename it'],
    ['a script named like a conversation', 'a.tql.sh', 'rename it'],
    ["a table's notes", 'a.CSV.tql', 'rename it'],
    ['a workbook', 'a.xlsx', 'a CSV file of its own'],
    ['an old workbook', 'a.xls', 'save it as .xlsx'],
  ])('cannot be that of %s', (_, name, hint) => {
    expect(() => checkTraceName(name)).toThrow(
      expect.objectContaining({ code: 'unsafe_path', hint: expect.stringContaining(hint) }),
    );
  });

  test("is its table's, for a file of notes", () => {
    expect(['a.csv.tql', 'a.tql', 'a.csv'].map(traceNameOf)).toEqual(['a.csv', 'a.tql', 'a.csv']);
  });
});

describe('a path in the workspace', () => {
  function linked() {
    const box = new Sandbox();
    box.write({ 'work/data/a.csv': '', 'work/folder.csv/a.csv': '', 'outside/a.csv': '' });
    fs.symlinkSync(box.path('outside'), box.path('work/away'));
    fs.symlinkSync(box.path('outside/a.csv'), box.path('work/link.csv'));
    fs.symlinkSync(box.path('work/data'), box.path('shortcut'));
    return { root: box.path('work'), options: { dir: box.path('work/data') } };
  }

  test.each([
    ['a link', 'link.csv', 'link.csv is a symbolic link'],
    ['behind a link', 'away/new/a.csv', 'away is a symbolic link'],
    ['a folder', 'folder.csv', 'folder.csv is in the way'],
    ['behind a file', 'data/a.csv/b.csv', 'data/a.csv is in the way'],
  ])('is not written if it is %s', (_, file, message) => {
    expect(() => checkNoLink(linked(), file)).toThrow(message);
  });

  test.each([
    ['counts from where the user is', 'new/b.csv', 'data/new/b.csv'],
    ['can begin with two points', '../..b.csv', '..b.csv'],
    ['can come in through a link', '../../shortcut/a.csv', 'data/a.csv'],
    ['cannot leave through one', '../away/new.csv', undefined],
    ['nor by a step upwards', '../../outside/a.csv', undefined],
    ['nor be the folder above', '../..', undefined],
  ])('%s', (_, path, inside) => {
    expect(workspacePath(linked(), path)).toBe(inside);
  });
});

describe("a ref's component", () => {
  test.each(['', '.hidden', '-flag', 'a..b', 'a.', 'a.lock', 'a b', 'a\\b', 'a:b', 'é', 'a'.repeat(222)])(
    '%j is refused from a remote',
    (component) => expect(isSafeComponent(component)).toBe(false),
  );

  test('is safe for any name, gives it back, and has no capitals', () => {
    const name = fc.array(fc.oneof(awkwardText, fc.constantFrom('.', '.lock', 'A', '!a', '+', '%41')), {
      maxLength: 2,
    });
    fc.assert(
      fc.property(name.map((parts) => parts.join('')).filter(Boolean), (text) => {
        const encoded = encodeName(text);
        expect([isSafeComponent(encoded), decodeName(encoded), encoded.toLowerCase()]).toEqual([true, text, encoded]);
      }),
    );
  });

  test('keeps long names apart', () => {
    const encoded = ['a', 'b'].map((end) => encodeName('x'.repeat(300) + end));
    expect([new Set(encoded).size, ...encoded.map(isSafeComponent)]).toEqual([2, true, true]);
  });
});
