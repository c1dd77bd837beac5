import type { Job, Result } from '../checker/jobs.js';
import type { Pool } from './pool.js';
import type { SharedLog } from '../checker/shared-log.js';

const BATCH_JOBS = 400;
const BATCH_BYTES = 512 * 1024;
const LINGER_MILLISECONDS = 20;
/** Beyond these, in flight, the sender is made to wait. */
const MAX_BYTES = 16 * 1024 * 1024;
const BATCHES_PER_WORKER = 16;

let logs = 0;

/** One ledger's way into the pool: it gathers tiny jobs into batches and bounds what is in flight. */
export class Queue {
  private readonly logId = logs++;
  private waiting: { job: Job; done: (result: Result) => void }[] = [];
  /** Of proofs and citations. */
  private waitingBytes = 0;
  private timer?: NodeJS.Timeout;
  private readonly running = new Set<Promise<void>>();
  private runningBytes = 0;
  private failure?: Error;

  constructor(
    private readonly pool: Pool,
    private readonly log: SharedLog,
  ) {}

  /** If `done` throws, the queue has failed. */
  add(job: Job, done: (result: Result) => void): void {
    this.waiting.push({ job, done });
    this.waitingBytes += (job.proof?.length ?? 0) + 8 * job.cites.length;
    if (this.waiting.length >= BATCH_JOBS || this.waitingBytes >= BATCH_BYTES) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), LINGER_MILLISECONDS);
  }

  private flush(): void {
    clearTimeout(this.timer);
    const { waiting, waitingBytes } = this;
    this.timer = undefined;
    this.waiting = [];
    this.waitingBytes = 0;
    if (waiting.length === 0 || this.failure) return;
    const jobs = waiting.map(({ job }) => job);
    const callbacks = waiting.map(({ done }) => done);
    this.runningBytes += waitingBytes;
    const batch: Promise<void> = this.pool
      .run(this.logId, this.log.chunks, jobs)
      .then(results => results.forEach((result, i) => callbacks[i](result)))
      .catch((error: Error) => {
        this.failure ??= error;
      })
      .finally(() => {
        this.running.delete(batch);
        this.runningBytes -= waitingBytes;
      });
    this.running.add(batch);
  }

  /** Resolves when there is room for more jobs. */
  async ready(): Promise<void> {
    while (
      !this.failure &&
      (this.runningBytes > MAX_BYTES || this.running.size > BATCHES_PER_WORKER * this.pool.workers)
    )
      await Promise.race(this.running);
    if (this.failure) throw this.failure;
  }

  /** Resolves when every job added so far is done. */
  async drained(): Promise<void> {
    this.flush();
    await Promise.all(this.running);
    if (this.failure) throw this.failure;
  }

  /** Drops the jobs that have not started. */
  abandon(reason: Error): void {
    this.failure ??= reason;
    this.flush();
  }
}
