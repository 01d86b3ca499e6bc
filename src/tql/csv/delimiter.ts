import { itemAt } from '../collections.ts';
import { type Candidate, candidateOf, RARE_DELIMITERS, USUAL_DELIMITERS } from './candidates.ts';
import type { ReadingOptions } from './dialect.ts';
import type { HeaderRules } from './header.ts';
import { delimiterName } from './options.ts';
import { chooseQuoting, firstDifference, syntaxesFor } from './quoting.ts';
import { type Doubt, SAMPLE_LENGTH, type SampleRecord, share, splitSample } from './sample.ts';
import { SUPPORT } from './support.ts';

/** The part of a text that is to be split, and what is known of it. */
export interface Task {
  text: string;
  from: number;
  options: ReadingOptions;
  rules: HeaderRules;
}

/** A rival that makes the rows as even is a close call within the wider margin, if it is usual or finds more values. */
const CLOSE = 0.4;
const CLOSE_IF_AS_EVEN = 1.1;
/** No rare delimiter can come close to a usual one that scores this. */
const BEYOND_RARE = 4.25;

export function tryDelimiter({ text, from, options, rules }: Task, delimiter: string): Candidate {
  return candidateOf(chooseQuoting(text, from, syntaxesFor(text, from, delimiter, options)), rules);
}

/** The best candidate that has enough support, or else one column. Rare delimiters are tried only if they could win. */
export function chooseDelimiter(task: Task): { best: Candidate; doubts: Doubt[] } {
  const start = task.text.slice(task.from, task.from + SAMPLE_LENGTH);
  const tried = (delimiters: string[]): Candidate[] =>
    delimiters.filter((delimiter) => start.includes(delimiter)).map((delimiter) => tryDelimiter(task, delimiter));
  const usual = tried(USUAL_DELIMITERS);
  const unclosed =
    usual.every(({ support }) => support < SUPPORT.likely) && usual.find((one) => breaksEarly(task, one));
  if (unclosed) return { best: unclosed, doubts: [] };
  const isSettled = usual.some(({ score, support }) => score >= BEYOND_RARE && support >= SUPPORT.likely);
  const ranked = [...usual, ...tried(isSettled ? [] : RARE_DELIMITERS)].sort((a, b) => b.score - a.score);
  const [best, ...others] = ranked.filter(({ support }) => support >= SUPPORT.likely);
  if (!best && !task.rules.findsTitles) {
    // A flag has made a line with no delimiter the table's first. The lines below it can still prove one.
    const below = chooseDelimiter({ ...task, rules: { findsTitles: true } }).best;
    if (below.support === SUPPORT.proven)
      return { best: tryDelimiter(task, below.sample.syntax.delimiter), doubts: [] };
  }
  if (!best) {
    const single = singleColumn(task);
    const rival = ranked.find(({ support }) => support === SUPPORT.possible);
    return { best: single, doubts: rival ? [delimiterDoubt('as one column', single, rival)] : [] };
  }
  const how = `with ${delimiterName(best.sample.syntax)} as the delimiter`;
  const rival = others.find((other) => isCloseCall(best, other));
  if (rival) return { best, doubts: [delimiterDoubt(how, best, rival)] };
  if (best.support > SUPPORT.likely) return { best, doubts: doubledDoubts(best) };
  const flag = `--delimiter ${delimiterName(singleColumn(task).sample.syntax)}`;
  const at = best.sample.records[best.header.first]?.start ?? task.from;
  return { best, doubts: [{ at, text: `read ${how}; if the file is one column, use ${flag}` }] };
}

/** Whether only an unclosed quote near the top hides an even table. Reading it then reports that quote's line. */
function breaksEarly(task: Task, { sample }: Candidate): boolean {
  if (!sample.isBroken) return false;
  const unquoted = tryDelimiter({ ...task, options: { ...task.options, quote: '' } }, sample.syntax.delimiter);
  return unquoted.support === SUPPORT.proven && unquoted.regularity >= 1;
}

function isCloseCall(best: Candidate, rival: Candidate): boolean {
  if ((best.isWhole && !rival.isWhole) || firstDifference(rival.sample, best.sample) === undefined) return false;
  const { delimiter } = rival.sample.syntax;
  const isAsEven = rival.regularity >= best.regularity;
  // Spaces also find values in a cell that is a vector of numbers.
  const findsMoreValues = typedShare(rival) > typedShare(best) && (best.isWhole || delimiter !== ' ');
  if (isAsEven && findsMoreValues && typedShare(rival) === 1) return true;
  const isLikely = isAsEven && (findsMoreValues || USUAL_DELIMITERS.includes(delimiter));
  return best.score - rival.score < (isLikely ? CLOSE_IF_AS_EVEN : CLOSE);
}

function typedShare({ header: { body } }: Candidate): number {
  return body.valueColumns / body.columns.length;
}

function delimiterDoubt(how: string, best: Candidate, rival: Candidate): Doubt {
  const other = delimiterName(rival.sample.syntax);
  const at = firstDifference(best.sample, rival.sample) ?? 0;
  return { at, text: `read ${how}, but ${other} fits too; if that is wrong, use --delimiter ${other}` };
}

/** `::` or `||` leaves every second column empty. In what spreadsheets write, such columns are only spacing. */
function doubledDoubts({ sample: { records, syntax }, header }: Candidate): Doubt[] {
  const table = records.slice(header.first);
  const isDoubled = ({ cells }: SampleRecord): boolean =>
    cells.length > 2 && cells.length % 2 === 1 && cells.every((text, at) => at % 2 === 0 || text === '');
  if (/[,;\s]/.test(syntax.delimiter) || share(table, isDoubled) < 0.5 || !isDoubled(itemAt(table, 0))) return [];
  const text =
    `every second column is empty, as a delimiter is one character; if ${syntax.delimiter.repeat(2)} is meant as one, ` +
    `save the file with another, or else use --delimiter ${delimiterName(syntax)}`;
  return [{ at: itemAt(table, 0).start, text }];
}

/** With one column, a comma in a cell is text or a decimal mark, so the delimiter is one that splits nothing. */
function singleColumn(task: Task): Candidate {
  const { text, from, options } = task;
  const start = text.slice(from, from + SAMPLE_LENGTH);
  const counts = USUAL_DELIMITERS.map((delimiter) => {
    const records = start.includes(delimiter) ? splitSample(text, from, { delimiter }, Infinity).records : [];
    return records.filter(({ cells }) => cells.length > 1).length;
  });
  const delimiter = itemAt(USUAL_DELIMITERS, counts.indexOf(Math.min(...counts)));
  return tryDelimiter({ text, from, options, rules: { ...task.rules, findsTitles: false } }, delimiter);
}
