import type { Progress } from '../isabelle/run/index.js';
import {
  accountedState,
  isFinal,
  isWaiting,
  type JobAddress,
  labelOf,
  type QueueEntry,
} from './commands.js';
import type { JobFiles, Order, Outcome } from './job-files.js';

const SHOWN_LOG_LINES = 200;

/** A job that waits for any other reason may need the user's help. */
const ROUTINE_REASONS = /^(None|Dependency.*|Priority|Resources|BeginTime|Cleaning|Nodes req.*)$/;

/** The session is there for people. Some characters would upset a site's accounting. */
export const jobName = (session: string, { tag }: JobFiles): string =>
  `${session.replace(/[^\w.+-]/g, '_').slice(0, 60)}.${tag}`;

function memoryAdvice({ memoryOption, isAtMemoryLimit, resources }: Order): string {
  if (memoryOption !== undefined) return ` under your --sbatch=${memoryOption}: raise that`;
  return isAtMemoryLimit
    ? ` with ${resources.megabytes} MB, the most that its partition gives: choose another with --sbatch=--partition=NAME`
    : ', and the next one will ask for more';
}

/** The submitter's view of one job. */
export class Job {
  state = 'PENDING';
  hasEnded = false;
  /** A job that was killed has none. */
  outcome?: Outcome;
  private reason = 'None';
  private hasStarted = false;

  constructor(
    public address: JobAddress,
    readonly order: Order,
    readonly files: JobFiles,
    /** The job that it waits for. */
    readonly parent: Job | undefined,
    private readonly progress: Progress,
  ) {}

  get isRunning(): boolean {
    return !this.hasEnded && !isWaiting(this.state);
  }

  /** Whether it cannot start, because the job of an ancestor did not succeed. */
  get isDoomed(): boolean {
    return !this.hasStarted && this.parent !== undefined && this.parent.blocksChildren;
  }

  get blocksChildren(): boolean {
    const mayHaveCompleted = ['COMPLETED', 'GONE', 'REVOKED'].includes(this.state);
    const hasSucceeded = this.outcome === 'built' && mayHaveCompleted;
    return this.hasEnded ? !hasSucceeded : this.isDoomed;
  }

  private get title(): string {
    return `Job ${labelOf(this.address)} of ${this.order.session}`;
  }

  /** For a job that has ended without an outcome. */
  get epitaph(): string {
    const ending = this.state === 'GONE' ? 'has left the queue' : `ended as ${this.state}`;
    const hint = this.state === 'OUT_OF_MEMORY' ? memoryAdvice(this.order) : '';
    if (this.files.readLog() !== undefined) {
      return `${this.title} ${ending}${hint} (its log is ${this.files.log})`;
    }
    if (this.state === 'CANCELLED') return `${this.title} was cancelled before it started`;
    if (this.state === 'REVOKED') return `${this.title} was revoked, and no other cluster shows it`;
    if (hint !== '') return `${this.title} ${ending}${hint}`;
    return `${this.title} ${ending} and left no log: every node must see ${this.order.cache}`;
  }

  /** `entry` is absent if Slurm has forgotten the job. */
  async update(entry: QueueEntry | undefined): Promise<void> {
    const isShown = entry !== undefined && entry.state !== 'REVOKED';
    if (isShown) this.address = entry;
    const accounted = isShown ? undefined : await accountedState(this.address);
    const state = accounted ?? entry?.state ?? 'GONE';
    if (state === 'RUNNING' && this.state !== state) this.progress.note(`${this.title} runs.`);
    if (isWaiting(state) && this.isRunning) this.progress.note(`${this.title} was requeued.`);
    const reason = isWaiting(state) && entry ? entry.reason : 'None';
    if (reason !== this.reason && !ROUTINE_REASONS.test(reason)) {
      this.progress.note(`${this.title} waits: ${reason}`);
    }
    this.state = state;
    this.reason = reason;
    this.hasStarted ||= state === 'RUNNING';
    if (!entry || isFinal(state)) this.end();
  }

  private end(): void {
    this.hasEnded = true;
    this.outcome = this.files.readOutcome();
    if (this.isDoomed) return;
    const isBuilt = this.outcome === 'built';
    if (!isBuilt || this.order.build.v) this.showLog();
    this.progress.note(`${this.title} ${isBuilt ? 'is done' : 'has not built it'}.`);
  }

  private showLog(): void {
    const lines = this.files.readLog()?.split('\n').filter(Boolean) ?? [];
    const shown = this.order.build.v ? lines : lines.slice(-SHOWN_LOG_LINES);
    if (shown.length < lines.length) this.progress.note(`The end of ${this.files.log}:`);
    for (const line of shown) this.progress.note(line);
  }
}
