import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { open, type RootDatabase } from 'lmdb';
import { messageOf, RunError } from '../errors.js';

/** A later format takes a new file name, and leaves this one as it is. */
const FILE = 'proofs-1.lmdb';
const WRITE_INTERVAL_MILLISECONDS = 500;

/** The proofs that the kernel has accepted, by key, each with the axioms that it uses. */
export class ProofStore {
  private readonly database: RootDatabase<readonly string[], string>;
  private readonly file: string;
  private unwritten: [string, readonly string[]][] = [];
  private timer?: NodeJS.Timeout;
  private failure?: RunError;

  constructor(directory: string) {
    this.file = join(directory, FILE);
    try {
      mkdirSync(directory, { recursive: true, mode: 0o700 });
      this.database = open({ path: this.file, noSubdir: true, encoding: 'json', overlappingSync: false });
    } catch (error) {
      throw this.failed('opened', error);
    }
  }

  private failed(verb: string, error: unknown): RunError {
    return new RunError(`the store ${this.file} cannot be ${verb}: ${messageOf(error)}. --no-cache runs without it.`);
  }

  get(key: string): readonly string[] | undefined {
    return this.database.get(key);
  }

  put(key: string, axioms: readonly string[]): void {
    if (this.failure) throw this.failure;
    this.unwritten.push([key, axioms]);
    this.timer ??= setTimeout(() => this.write(), WRITE_INTERVAL_MILLISECONDS);
  }

  private write(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const entries = this.unwritten.splice(0);
    try {
      if (entries.length > 0) this.database.transactionSync(() => { for (const [key, axioms] of entries) this.database.putSync(key, axioms); });
    } catch (error) {
      this.failure ??= this.failed('written', error);
    }
  }

  async close(): Promise<void> {
    this.write();
    await this.database.close();
    if (this.failure) throw this.failure;
  }
}
