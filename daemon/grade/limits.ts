import { type ChildProcess, spawn, type StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import { execa } from 'execa';
import { RunError } from '../base/errors.js';
import type { Limit } from '../isabelle/builds/index.js';
import { DescendantGroups, killGroup } from '../isabelle/run/index.js';
import { Fault } from './fault.js';

export class LimitReached extends Fault {}

/** Without `ps` the limit of memory would not hold. */
export async function checkWatching(): Promise<void> {
  const { failed } = await execa('ps', ['-A', '-o', 'rss='], { reject: false, stdin: 'ignore' });
  if (failed) throw new RunError('the program ps is needed to limit memory (apt install procps)');
}

/** The time and the memory of one answer, for its build and its check together. */
export class Budget {
  readonly signal: AbortSignal;
  private readonly spent = new AbortController();
  private readonly timer: NodeJS.Timeout;

  constructor(
    readonly limit: Limit,
    interrupt: AbortSignal,
  ) {
    this.signal = AbortSignal.any([interrupt, this.spent.signal]);
    const reason = `it takes more than ${limit.seconds} s (--timeout)`;
    this.timer = setTimeout(() => this.exceed(reason), limit.seconds * 1000);
  }

  /** After an attempt that ended through no fault of the answer. */
  restartClock(): void {
    this.timer.refresh();
  }

  exceed(reason: string): void {
    this.spent.abort(new LimitReached(reason));
  }

  get memoryReason(): string {
    return `it takes more than ${this.limit.megabytes} MB (--memory)`;
  }

  /** Runs a program while `attend` talks to it. None of its processes is left afterwards. */
  async run<T>(
    [program, ...args]: readonly string[],
    options: { env: NodeJS.ProcessEnv; stdio: StdioOptions },
    attend: (child: ChildProcess) => Promise<T>,
  ): Promise<T> {
    this.signal.throwIfAborted();
    const child = spawn(program, args, { ...options, detached: true });
    await once(child, 'spawn');
    const descendants = new DescendantGroups(child.pid as number, megabytes => {
      if (megabytes > this.limit.megabytes) this.exceed(this.memoryReason);
    });
    const finished = new AbortController();
    const stopped = async (): Promise<never> => {
      if (!this.signal.aborted) await once(this.signal, 'abort', { signal: finished.signal });
      throw this.signal.reason;
    };
    try {
      return await Promise.race([stopped(), attend(child)]);
    } finally {
      finished.abort();
      descendants.stop();
      await descendants.kill();
      if (child.exitCode === null && child.signalCode === null) killGroup(child.pid);
    }
  }

  close(): void {
    clearTimeout(this.timer);
  }
}
