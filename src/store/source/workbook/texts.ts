import { LIMITS } from '../../../tql/limits.ts';
import { tooLargeUnpacked } from '../source.ts';
import type { Archive, Relationship } from './archive.ts';

/** Unlike the rows, these are all held in memory. */
const MOST_SHARED_BYTES = LIMITS.unpackedBytes / 4;

/** A workbook writes the characters that XML cannot hold as `_x000D_`. */
export function unescaped(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** Joins the runs of a text that changes its font midway. A guide to its pronunciation is no part of it. */
export class RichText {
  private runs = '';
  private isGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.isGuide = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.isGuide = false;
    else if (name === 't' && !this.isGuide) this.runs += text;
  }

  take(): string {
    const text = unescaped(this.runs);
    this.runs = '';
    return text;
  }
}

export async function readSharedTexts(archive: Archive, part: string | undefined): Promise<string[]> {
  const texts: string[] = [];
  const size = part === undefined ? undefined : archive.sizeOf(part);
  if (part === undefined || size === undefined) return texts;
  if (size > MOST_SHARED_BYTES) throw tooLargeUnpacked('its list of texts', MOST_SHARED_BYTES);
  const rich = new RichText();
  await archive.visit(part, {
    open: (name) => rich.open(name),
    close: (name, text) => (name === 'si' ? texts.push(rich.take()) : rich.close(name, text)),
  });
  return texts;
}

/** Excel begins a note with its author's name, on a line of its own. */
async function readNotes(archive: Archive, part: string, comments: Map<string, string>): Promise<void> {
  const authors: string[] = [];
  const rich = new RichText();
  let [place, signature] = ['', ''];
  await archive.visit(part, {
    open(name, { ref = '', authorId }) {
      if (name === 'comment') [place, signature] = [ref, `${authors[Number(authorId)]}:`];
      rich.open(name);
    },
    close(name, text) {
      if (name === 'author') authors.push(text);
      rich.close(name, text);
      if (name !== 'comment') return;
      const note = rich.take();
      comments.set(place, note.startsWith(signature) ? note.slice(signature.length) : note);
    },
  });
}

async function readThreads(archive: Archive, part: string, comments: Map<string, string>): Promise<void> {
  let [place, isReply] = ['', false];
  await archive.visit(part, {
    open(name, { ref = '', parentId }) {
      if (name === 'threadedComment') [place, isReply] = [ref, parentId !== undefined];
    },
    close(name, text) {
      if (name === 'text') comments.set(place, isReply ? `${comments.get(place)} ${text}` : text);
    },
  });
}

/** A sheet's comments, by cell, as in `B2`. A thread replaces the note that stands in for it in older programs. */
export async function readComments(archive: Archive, links: readonly Relationship[]): Promise<Map<string, string>> {
  const comments = new Map<string, string>();
  for (const { kind, part } of links) if (kind === 'comments') await readNotes(archive, part, comments);
  for (const { kind, part } of links) if (kind === 'threadedComment') await readThreads(archive, part, comments);
  return comments;
}
