import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { RunError } from '../base/errors.js';
import type { ProofLimits } from '../checker/jobs.js';

/** How to start the verified checker. */
export interface Program {
  readonly poly: string;
  readonly environment: Readonly<Record<string, string>>;
  /** The exported code and its reader. */
  readonly sources: readonly string[];
  /** A hash of the sources. */
  readonly version: string;
}

/** The exit status with which formal/reader.ML says that it has reached a limit. */
const GAVE_UP = 3;
/** For the theories and statements, beside the memory of one proof. */
const LIBRARY_MEGABYTES = 512;
/** What Poly/ML can address with 32-bit words. */
const MAX_MEGABYTES = 15_000;
const START_MEGABYTES = 128;
const KEPT_OUTPUT = 2000;

/** One process of the verified checker. It ends when its input does, so it never outlives its worker for long. */
export class RunningProgram {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly lines: AsyncIterator<string>;
  private readonly status: Promise<number | string | null>;
  /** What it has printed that is no answer. */
  private output = '';

  constructor({ poly, environment, sources }: Program, { seconds, megabytes }: ProofLimits) {
    const heap = Math.min(megabytes + LIBRARY_MEGABYTES, MAX_MEGABYTES);
    const memory = ['--minheap', `${START_MEGABYTES}`, '--maxheap', `${heap}`, '--gcthreads', '1'];
    const uses = sources.flatMap(source => ['--use', source]);
    const main = ['--eval', `Reader.main ${Math.ceil(1000 * seconds)}`];
    this.child = spawn(poly, ['-q', '--error-exit', ...memory, ...uses, ...main], {
      env: environment,
    });
    this.lines = createInterface(this.child.stdout)[Symbol.asyncIterator]();
    this.status = new Promise(resolve => {
      this.child.on('error', error => resolve(error.message));
      this.child.on('close', (code, signal) => resolve(code ?? signal));
    });
    // If it ends early, its status says why.
    this.child.stdin.on('error', () => undefined);
    this.child.stderr.on('data', (text: Buffer) => this.keep(text.toString()));
  }

  private keep(text: string): void {
    this.output = (this.output + text).slice(-KEPT_OUTPUT);
  }

  send(bytes: Uint8Array): void {
    this.child.stdin.write(bytes);
  }

  /** Its verdict on the next proof, which is of `claim`. Nothing if it has ended at a limit. */
  async answer(claim: number): Promise<string | undefined> {
    const start = `${claim}: `;
    for (let line = await this.lines.next(); !line.done; line = await this.lines.next()) {
      if (line.value.startsWith(start)) return line.value.slice(start.length);
      this.keep(`${line.value}\n`);
    }
    const status = await this.status;
    if (status === GAVE_UP) return undefined;
    throw new RunError(`the verified checker has ended with ${status}: ${this.output.trim()}`);
  }

  stop(): void {
    this.child.kill('SIGKILL');
  }
}
