import { type InterpretedColumn, plainColumns } from '../formula/cells.ts';
import { apparentKind } from '../formula/literals.ts';
import { aggregatesIn, columnsIn, comparisonsIn, datePartsIn, type Expression, type Value } from '../formula/syntax.ts';
import type { Notes } from '../model/facets.ts';
import { readQuestions } from '../model/question.ts';
import { byColumn } from '../model/rows.ts';
import { readingOf, stated } from '../model/structure.ts';
import { zoneInName } from '../profile/names.ts';
import { typedNotes } from '../profile/typed.ts';
import { optionEffects } from '../questions/options.ts';
import type { Version } from '../table/version.ts';
import type { ValueKind } from '../values/reading.ts';

/** The columns that a formula needs as another kind of value than `@structure` gives them. */
function misfits(notes: Notes, nodes: (Expression | undefined)[]): string[] {
  const structure = byColumn(notes.structure);
  const isText = (name: string): boolean => stated(structure.get(name), 'dataType') === 'string';
  const isNumber = (name: string): boolean => readingOf(structure.get(name)).kind === 'number';
  const kindOf = (node: Value): ValueKind => (node.kind === 'text' ? apparentKind(node) : 'number');
  const measured = nodes
    .flatMap(aggregatesIn)
    .flatMap(({ name, argument }) => (name === 'COUNT' ? [] : columnsIn(argument)));
  const compared = comparisonsIn(...nodes).flatMap(({ operator, left, right }) => {
    const kinds = [left, right].flatMap((side) => (side.kind === 'column' ? [] : kindOf(side)));
    const isSpelled = kinds.includes('text') || (!kinds.includes('date') && (operator === '=' || operator === '!='));
    return columnsIn(left, right).filter((name) =>
      isText(name) ? !isSpelled : isNumber(name) && kinds.includes('date'),
    );
  });
  const dated = columnsIn(...datePartsIn(...nodes)).filter((name) => readingOf(structure.get(name)).kind !== 'date');
  return [...measured.filter(isText), ...compared, ...dated];
}

/**
 * The notes by which a formula reads its columns. An inferred type that does not suit the formula is inferred again,
 * since a release that knew fewer ways to write a value may have made it.
 */
export function notesFor(version: Version, nodes: (Expression | undefined)[], needsTime = false): Notes {
  const { notes, table } = version;
  const hasTime = notes.structure.rows.some((row) => readingOf(row).kind === 'date');
  return typedNotes(version, needsTime && !hasTime ? table.columns : misfits(notes, nodes));
}

/** Each column's reading. Edge spaces count only where a question has asked whether they do. A name may give a zone. */
export function readingsIn(notes: Notes, columns: readonly string[]): (name: string) => InterpretedColumn {
  const plain = plainColumns(columns, notes);
  const variants = readQuestions(notes, columns).filter(({ type }) => type === 'category_variants');
  return (name) => {
    const pairs = variants
      .filter((question) => question.columns.includes(name))
      .flatMap((question) => optionEffects(question, columns))
      .flatMap((effect) => (effect?.kind === 'same' ? effect.pairs : []));
    const apart = pairs.filter(([rare, common]) => rare.trim() === common.trim()).flat();
    const reading = plain(name);
    const zone = zoneInName(`${name} ${reading.timeIn ?? ''}`);
    return { ...reading, zone, same: apart.map((text) => [text, text]) };
  };
}
