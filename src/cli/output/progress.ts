import type { Progress } from '../../store/operations/workspace.ts';
import { thousands } from '../../tql/wording.ts';
import { clip, paint } from '../../tui/text/line.ts';

const FIRST_MS = 400;
const EVERY_MS = 100;

/** One line on the terminal's standard error, which appears only once work has taken a while. */
export class ProgressLine {
  private dueAt = Date.now() + FIRST_MS;
  private isShown = false;

  update({ task, done, total }: Progress): void {
    if (Date.now() < this.dueAt || !process.stderr.isTTY) return;
    this.dueAt = Date.now() + EVERY_MS;
    this.isShown = true;
    const amount = total ? `${Math.floor((100 * done) / total)}%` : thousands(done);
    process.stderr.write(`\r${paint(clip([`${task} ${amount}`], (process.stderr.columns || 80) - 1), 'plain')}\x1b[K`);
  }

  clear(): void {
    if (this.isShown) process.stderr.write('\r\x1b[K');
    this.isShown = false;
  }
}
