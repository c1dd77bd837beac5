import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { Piscina } from 'piscina';
import { messageOf, RunError } from '../base/errors.js';
import type { Program } from '../certify/program.js';
import { OUT_OF_MEMORY } from '../checker/checker.js';
import {
  DEFAULT_LIMITS,
  type Job,
  NO_WORK,
  type ProofLimits,
  type Result,
} from '../checker/jobs.js';
import { type Batch, type PackedResults, packJobs, unpackJobs, unpackResults } from './packing.js';
import { Turns } from '../machine/turns.js';

/** Elaboration recurses as deep as the proof. Only the pages that it touches cost memory. */
const MAX_STACK_MEGABYTES = 1000;
/** What a batch gets beyond the time of one proof, before its worker is ended from outside. */
const GRACE_SECONDS = 5;

/**
 * When every core has a worker, the collector's own threads only take time from them. So a worker starts with
 * room in its old generation, and collects its young one alone. `resourceLimits` can say neither.
 */
const COLLECTOR_FLAGS = ['--initial-old-space-size=128', '--no-parallel-scavenge'];

const STOPPED = 'the check ran out of time and was stopped: raise --proof-timeout';

/** The worker threads. Several ledgers may share one pool. */
export class Pool {
  private readonly piscina: Piscina<Batch, PackedResults>;
  private readonly turns: Turns;
  private closed?: Promise<void>;

  constructor(
    readonly workers = availableParallelism(),
    readonly limits: ProofLimits = DEFAULT_LIMITS,
    initialWorkers = workers,
    readonly certifier?: Program,
  ) {
    this.turns = new Turns(initialWorkers, workers);
    for (const flag of COLLECTOR_FLAGS) setFlagsFromString(flag);
    this.piscina = new Piscina({
      filename: new URL('./worker-entry.cjs', import.meta.url).href,
      minThreads: initialWorkers,
      idleTimeout: Infinity,
      maxThreads: workers,
      atomics: 'disabled',
      recordTiming: false,
      resourceLimits: {
        stackSizeMb: Math.min(Math.max(limits.megabytes / 4, 4), MAX_STACK_MEGABYTES),
        maxOldGenerationSizeMb: 256 + limits.megabytes,
        maxYoungGenerationSizeMb: 48,
      },
    });
    // A worker that dies while idle is replaced. One that dies at work fails its batch below.
    this.piscina.on('error', () => undefined);
  }

  run(logId: number, chunks: SharedArrayBuffer[], jobs: readonly Job[]): Promise<Result[]> {
    const { limits, certifier } = this;
    return this.runBatch({ logId, chunks, limits, certifier, jobs: packJobs(jobs) });
  }

  /** A batch that passes a limit is run again job by job, so that only the job at fault is unchecked. */
  private async runBatch(batch: Batch): Promise<Result[]> {
    const answer = await this.attempt(batch);
    if (typeof answer !== 'string') return unpackResults(answer);
    const jobs = unpackJobs(batch.jobs);
    if (jobs.length === 1)
      return [{ outcome: { status: 'unchecked', reason: answer }, ...NO_WORK }];
    const singly = jobs.map(job => this.run(batch.logId, batch.chunks, [job]));
    return (await Promise.all(singly)).flat();
  }

  /** The results, or the limit that ended the worker. A worker watches its own clock, but not in every loop. */
  private async attempt(batch: Batch): Promise<PackedResults | string> {
    await this.turns.take(batch.jobs.proofs.length);
    const overdue = new AbortController();
    const checkers = this.certifier ? 2 : 1;
    const timer = setTimeout(
      () => overdue.abort(),
      1000 * checkers * (1.25 * this.limits.seconds + GRACE_SECONDS),
    );
    try {
      if (this.closed) throw new Error('the pool is closed');
      return await this.piscina.run(batch, { signal: overdue.signal });
    } catch (error) {
      if (overdue.signal.aborted) return STOPPED;
      if ((error as NodeJS.ErrnoException).code === 'ERR_WORKER_OUT_OF_MEMORY')
        return OUT_OF_MEMORY;
      throw new RunError(`a worker failed: ${messageOf(error)}`);
    } finally {
      clearTimeout(timer);
      this.turns.give();
    }
  }

  get threads(): Piscina['threads'] {
    return this.piscina.threads;
  }

  close(): Promise<void> {
    this.closed ??= this.piscina.destroy();
    return this.closed;
  }
}
