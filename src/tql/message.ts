import { shorten } from './wording.ts';

// The layout of a document's message. Reading one needs no diff, which most commands would rather not load.

const MOST_IN_HEADLINE = 6;
const ERASED = '\n\nErased:\n- ';
const READ_FROM = '\n\nRead from ';

export function oneLine(text: string): string {
  return text.replace(/[\r\n]+/g, ' ');
}

export function withErased(text: string, erased: readonly string[]): string {
  return erased.length > 0 ? text + ERASED + erased.map(oneLine).join('\n- ') : text;
}

/** A message without its list of what was erased, for readers who are not to see rows. */
export function withoutErased(message: string): string {
  const start = message.lastIndexOf(ERASED);
  return start < 0 ? message : message.slice(0, start);
}

/** The message of a document that holds a table as a source does. What it erased is listed when it is recorded. */
export function readFromSource(message: string, file: string): string {
  return withoutErased(message) + READ_FROM + oneLine(file);
}

export function isReadFromSource(message: string): boolean {
  const text = withoutErased(message);
  const start = text.lastIndexOf(READ_FROM);
  return start >= 0 && /^.+\.\w+$/.test(text.slice(start + READ_FROM.length));
}

/** A message on one line: its subject, and the first few things that it lists as erased. */
export function headline(message: string): string {
  const [subject = ''] = message.split('\n', 1);
  const start = message.lastIndexOf(ERASED);
  const erased = start < 0 ? [] : message.slice(start + ERASED.length).split('\n- ');
  const unsaid = erased.filter((what) => !subject.includes(`${what} removed`) && !subject.includes(`${what} erased`));
  const shown = unsaid.slice(0, MOST_IN_HEADLINE).map((what) => shorten(oneLine(what), 80));
  const more = unsaid.length > shown.length ? `; and ${unsaid.length - shown.length} more` : '';
  return shown.length > 0 ? `${subject} (erased: ${shown.join('; ')}${more})` : subject;
}

export function moveMessage(from: string): string {
  return `moved from ${from}`;
}
