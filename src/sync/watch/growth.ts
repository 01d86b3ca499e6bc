/** A file that has grown for this long is committed as far as it goes. The wait then doubles each time. */
const FIRST_WAIT_MS = 8000;
const LONGEST_WAIT_MS = 300_000;
/** A log with shorter pauses than this, this many times in a row, has not stopped growing in any of them. */
const PAUSE_MS = 2000;
const ENOUGH_PAUSES = 10;
/** Until then, a file that is shorter than its last version is taken to be that one, being written again. */
const TRIES_WHILE_SHORTER = 2;

/** When to commit one file that keeps growing. Times are in milliseconds. */
export class Growth {
  private size = Number.POSITIVE_INFINITY;
  private grewAt = 0;
  private dueAt = 0;
  private tries = 0;
  private pauses = 0;
  private isRecorded = false;

  /** Takes the file's size whenever it has changed, and says whether to commit it now. */
  isDueAt(now: number, size: number): boolean {
    if (size === this.size) return false;
    const startsAgain = !(size > this.size) || (this.isRecorded && now - this.grewAt > PAUSE_MS);
    this.size = size;
    this.grewAt = now;
    this.isRecorded = false;
    if (startsAgain) {
      this.tries = 0;
      this.pauses = 0;
    } else if (now < this.dueAt) return false;
    else this.tries++;
    this.dueAt = now + this.wait;
    return !startsAgain;
  }

  /** Call when the file has been committed whole, having stopped changing. */
  recorded(now: number): void {
    if (!this.isRecorded) this.pauses++;
    this.isRecorded = true;
    this.dueAt = now + this.wait;
  }

  /** How long the file must stay as it is to count as finished, if that is longer than for any other. */
  get quietMs(): number {
    return this.tries > 0 || this.pauses >= ENOUGH_PAUSES ? PAUSE_MS : 0;
  }

  get mayBeShorter(): boolean {
    return this.tries > TRIES_WHILE_SHORTER;
  }

  private get wait(): number {
    return Math.min(FIRST_WAIT_MS * 2 ** this.tries, LONGEST_WAIT_MS);
  }
}
