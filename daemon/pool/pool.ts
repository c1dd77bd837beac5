import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { messageOf, RunError } from '../errors.js';
import { OUT_OF_MEMORY } from './checker.js';
import { type Batch, DEFAULT_LIMITS, type Job, type ProofLimits, type Result } from './jobs.js';

/** Elaboration recurses as deep as the proof. Only the pages that it touches cost memory. */
const MAX_STACK_MEGABYTES = 1000;

/** The worker threads. Several ledgers may share one pool. */
export class Pool {
  private readonly piscina: Piscina<Batch, Result[]>;

  constructor(readonly workers = availableParallelism(), private readonly limits: ProofLimits = DEFAULT_LIMITS) {
    this.piscina = new Piscina({
      filename: new URL('./worker.js', import.meta.url).href,
      minThreads: workers,
      maxThreads: workers,
      atomics: 'disabled',
      recordTiming: false,
      resourceLimits: {
        stackSizeMb: Math.min(Math.max(limits.megabytes / 4, 4), MAX_STACK_MEGABYTES),
        maxOldGenerationSizeMb: 256 + limits.megabytes,
        maxYoungGenerationSizeMb: 96,
      },
    });
    // A worker that dies while idle is replaced. One that dies at work fails its batch below.
    this.piscina.on('error', () => undefined);
  }

  async run(logId: number, chunks: SharedArrayBuffer[], jobs: readonly Job[]): Promise<Result[]> {
    try {
      return await this.piscina.run({ logId, chunks, limits: this.limits, jobs });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw new RunError(`a worker failed: ${messageOf(error)}`);
      if (jobs.length > 1) return (await Promise.all(jobs.map(job => this.run(logId, chunks, [job])))).flat();
      return [{ outcome: { status: 'unchecked', reason: OUT_OF_MEMORY }, milliseconds: 0, kernelMilliseconds: 0, steps: 0 }];
    }
  }

  get threads(): Piscina['threads'] { return this.piscina.threads; }

  close(): Promise<void> {
    return this.piscina.destroy();
  }
}
