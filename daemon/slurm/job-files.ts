import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expireClaims, type SessionCache } from '../isabelle/builds/index.js';
import { writeWhole } from '../base/whole-file.js';
import type { Resources } from './resources.js';

/** What the jobs of a run have in common. It is complete, because a job may get no environment. */
export interface JobSettings {
  readonly cache: string;
  /** The flags of `check`, as the job's program reads them. */
  readonly build: { readonly v?: boolean };
  readonly checking: object;
  /** The selected theories, from which the name of a partial session follows. */
  readonly theories: readonly string[];
}

export interface Order extends JobSettings {
  readonly session: string;
  readonly isPartial: boolean;
  /** Whether Isabelle refuses the user's ROOT files as they are. */
  readonly needsSoundRoot: boolean;
  readonly resources: Resources;
  /** The user's option of sbatch that has taken the place of `resources.megabytes`. */
  readonly memoryOption?: string;
  /** Whether no node of the partition gives a job more memory. */
  readonly isAtMemoryLimit?: boolean;
}

/** Why a job that ran to its end has not built its session. */
export interface Failure {
  /** Whether Isabelle began the session and gave it up. */
  readonly isOwn: boolean;
  readonly advice: readonly string[];
  /** The lines of Isabelle's errors. */
  readonly errors?: readonly string[];
  /** The id of the build that it started from. */
  readonly parent: string | null;
  readonly hasStream: boolean;
}

export type Outcome = 'built' | Failure;

/** The directory through which one job and its submitter talk. */
export class JobFiles {
  /** It is part of the job's name in Slurm, and of the claims that the job takes. */
  readonly tag: string;
  readonly log: string;
  /** What a failed session had finished. It counts only once there is an outcome. */
  readonly stream: string;

  constructor(readonly directory: string) {
    this.tag = basename(directory);
    this.log = join(directory, 'log');
    this.stream = join(directory, 'stream.gz');
  }

  static create(run: string, order: Order): JobFiles {
    const files = new JobFiles(join(run, `isacheck-${randomUUID().slice(-12)}`));
    mkdirSync(files.directory);
    files.write('order.json', order);
    return files;
  }

  static allOf(run: string): JobFiles[] {
    const names = readdirSync(run).filter(name => name.startsWith('isacheck-'));
    return names.map(name => new JobFiles(join(run, name)));
  }

  private write(name: string, value: unknown): void {
    writeWhole(join(this.directory, name), JSON.stringify(value));
  }

  /** NFS may remember that a file was absent, but looks again when its directory is listed. */
  private read(name: string): string | undefined {
    const isThere = existsSync(this.directory) && readdirSync(this.directory).includes(name);
    return isThere ? readFileSync(join(this.directory, name), 'utf8') : undefined;
  }

  readOrder(): Order | undefined {
    const text = this.read('order.json');
    return text === undefined ? undefined : (JSON.parse(text) as Order);
  }

  readOutcome(): Outcome | undefined {
    const text = this.read('outcome.json');
    return text === undefined ? undefined : (JSON.parse(text) as Outcome);
  }

  readLog(): string | undefined {
    return this.read('log');
  }

  writeOutcome(outcome: Outcome): void {
    this.write('outcome.json', outcome);
  }

  forgetOutcome(): void {
    rmSync(join(this.directory, 'outcome.json'), { force: true });
  }

  /** For a job whose process is dead. No other machine could tell that from its claims. */
  expireClaims(cache: SessionCache): void {
    for (const place of ['locks', 'runs']) expireClaims(cache.place(place), this.tag);
  }

  remove(): void {
    rmSync(this.directory, { recursive: true, force: true, maxRetries: 3 });
  }
}
