// Owns: a list of axioms that comes out under a key is the one that went in under it.
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf, RunError } from '../base/errors.js';
import { type Database, openDatabase } from './database.js';
import { demandHealthy, markClosed } from './health.js';
import { digest } from '../base/digest.js';

/** A later format takes a new file name, and leaves this one as it is. */
const FILE = 'proofs-1.lmdb';
/** Keys are random, so each write rewrites much of a large file. A long run writes less often. */
const writeInterval = (proofs: number): number => Math.min(500 + proofs / 2, 20_000);
const SEAL_LENGTH = 12;

/** LMDB has no checksums. A value starts with this, so that a damaged one is a miss and no false list of axioms. */
const seal = (key: string, json: string): string => digest(key, json).slice(0, SEAL_LENGTH);

export function storeFailure(directory: string, verb: string, error: unknown): RunError {
  return new RunError(
    `the store ${join(directory, FILE)} cannot be ${verb}: ${messageOf(error)}. It is safe to delete, and --no-cache runs without it.`,
  );
}

/** Where the runs that have the database open keep their claims. It is made if need be. */
export function usersDirectory(directory: string): string {
  const users = join(directory, `${FILE}-users`);
  mkdirSync(users, { recursive: true, mode: 0o700 });
  return users;
}

/** The proofs that the kernel has accepted, by key, each with the axioms that it uses. */
export class ProofCache {
  private readonly database: Database;
  private readonly file: string;
  private unwritten: [string, Buffer][] = [];
  private added = 0;
  private timer?: NodeJS.Timeout;
  private failure?: RunError;

  /** `claim` is given back when the database is closed, or does not open. */
  constructor(
    directory: string,
    private readonly claim?: { release(): void },
  ) {
    this.file = join(directory, FILE);
    try {
      mkdirSync(directory, { recursive: true, mode: 0o700 });
      demandHealthy(this.file);
      this.database = openDatabase(this.file);
    } catch (error) {
      claim?.release();
      throw storeFailure(directory, 'opened', error);
    }
  }

  private failed(verb: string, error: unknown): RunError {
    return storeFailure(dirname(this.file), verb, error);
  }

  get(key: string): readonly string[] | undefined {
    let value: string | undefined;
    try {
      value = this.database.get(key)?.toString();
    } catch (error) {
      throw this.failed('read', error);
    }
    const json = value?.slice(SEAL_LENGTH);
    return json && value?.startsWith(seal(key, json)) ? (JSON.parse(json) as string[]) : undefined;
  }

  put(key: string, axioms: readonly string[]): void {
    if (this.failure) throw this.failure;
    const json = JSON.stringify(axioms);
    this.unwritten.push([key, Buffer.from(seal(key, json) + json)]);
    this.added++;
    this.timer ??= setTimeout(() => this.write(), writeInterval(this.added));
  }

  private write(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const entries = this.unwritten.splice(0);
    try {
      if (entries.length > 0)
        this.database.transactionSync(() => {
          for (const [key, value] of entries) this.database.putSync(key, value);
        });
    } catch (error) {
      // LMDB reports a write that a full disk cut short as an I/O error.
      this.failure ??= this.failed('written', `${messageOf(error)} (is its disk full?)`);
    }
  }

  async close(): Promise<void> {
    this.write();
    await this.database.close();
    if (!this.failure) markClosed(this.file);
    this.claim?.release();
    if (this.failure) throw this.failure;
  }
}
