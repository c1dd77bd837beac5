/** Another worker is taken on when a batch has waited this long, or this much is waiting. */
const PATIENCE_MILLISECONDS = 1500;
const BACKLOG_BYTES = 2 * 1024 * 1024;

/**
 * Batches wait here and not inside piscina, so that a batch's clock starts with its work. A worker
 * must build the library's theories before its first proof, which for a small project costs more
 * than all its proofs. So a run may start with fewer workers than it is allowed.
 */
export class Turns {
  private readonly waiting: (() => void)[] = [];
  private waitingBytes = 0;
  private busy = 0;

  constructor(
    private admitted: number,
    private readonly maximum: number,
  ) {}

  /** Resolves when a worker is free for a batch of this size. Call `give` when it is done. */
  async take(bytes: number): Promise<void> {
    if (this.busy < this.admitted) {
      this.busy++;
      return;
    }
    const turn = new Promise<void>(resolve => this.waiting.push(resolve));
    const timer = setTimeout(() => this.admit(), PATIENCE_MILLISECONDS);
    this.waitingBytes += bytes;
    if (this.waitingBytes >= BACKLOG_BYTES) this.admit();
    await turn;
    clearTimeout(timer);
    this.waitingBytes -= bytes;
  }

  give(): void {
    const next = this.waiting.shift();
    if (next) next();
    else this.busy--;
  }

  private admit(): void {
    if (this.admitted === this.maximum) return;
    this.admitted++;
    this.busy++;
    this.give();
  }
}
