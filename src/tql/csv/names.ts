/**
 * The rows of a header with each spanning cell repeated over its columns. A cell spans the blanks to its right for as
 * long as each column has a name further down, and no cell further up begins a new group.
 */
export function fillSpans(rows: readonly string[][]): string[][] {
  const width = rows.reduce((widest, cells) => Math.max(widest, cells.length), 0);
  const written = rows.map((cells) => Array.from({ length: width }, (_, column) => cells[column]?.trim() ?? ''));
  const columns = Array.from({ length: width }, (_, column) => ({
    top: written.findIndex((cells) => cells[column]),
    bottom: written.findLastIndex((cells) => cells[column]),
  }));
  return written.map((cells, row) => {
    let spanning = '';
    return columns.map(({ top, bottom }, column) => {
      const own = cells[column] ?? '';
      const isParent = bottom > row;
      const text = own || (isParent && top > row ? spanning : '');
      spanning = isParent ? text : '';
      return text;
    });
  });
}

/** The names that a header's rows give: `Travel` over `Air` is `Travel Air`. Stored tables depend on this rule. */
export function joinNames(rows: readonly string[][]): string[] {
  if (rows.length < 2) return rows[0] ?? [];
  const filled = fillSpans(rows);
  return (filled[0] ?? []).map((_, column) => filled.flatMap((cells) => cells[column] || []).join(' '));
}
