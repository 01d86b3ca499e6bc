import fs from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { LIMITS, MB } from '../../tql/limits.ts';
import { readAt } from '../disk/files.ts';
import { tooLargeUnpacked } from './source.ts';

const BLOCK = MB / 4;

/** A list in a temporary file, so that memory does not grow with a table's length. */
export class Spool<T> {
  private pending = '';
  private size = 0;

  constructor(private readonly path: string) {
    fs.writeFileSync(path, '');
  }

  /** A small file can stand for a vast table, by naming one long text in every cell, so the limit holds here too. */
  add(item: T): void {
    this.pending += `${JSON.stringify(item)}\n`;
    if (this.size + this.pending.length > LIMITS.unpackedBytes) throw tooLargeUnpacked();
    if (this.pending.length > BLOCK) this.flush();
  }

  *[Symbol.iterator](): Generator<T> {
    this.flush();
    const decoder = new StringDecoder();
    const fd = fs.openSync(this.path, 'r');
    try {
      for (let at = 0, unfinished = ''; at < this.size; at += BLOCK) {
        const lines = decoder.write(readAt(fd, at, BLOCK)).split('\n');
        lines[0] = unfinished + lines[0];
        unfinished = lines.pop() ?? '';
        for (const line of lines) yield JSON.parse(line);
      }
    } finally {
      fs.closeSync(fd);
    }
  }

  private flush(): void {
    const bytes = Buffer.from(this.pending);
    fs.appendFileSync(this.path, bytes);
    this.size += bytes.length;
    this.pending = '';
  }
}
