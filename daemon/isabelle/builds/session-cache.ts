import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { listing } from '../../base/paths.js';
import { orElse, RunError } from '../../base/errors.js';
import { hexDigest } from '../../base/digest.js';
import { writeWhole } from '../../base/whole-file.js';
import { isInUse, removeClaim } from './claim.js';
import type { Installation } from '../sessions/index.js';
import type { SystemOptions } from './options.js';

/** A run that has been silent for this long, and may be on another machine, has lost its files. */
export const RUN_PATIENCE_SECONDS = 48 * 3600;

const description = z.object({
  name: z.string(),
  /** The `id` of the build that it continues. */
  parent: z.string().nullable(),
  /** Isabelle's heaps and databases, by their paths below ISABELLE_HEAPS. */
  files: z.array(z.string()),
  hasHeap: z.boolean(),
  /** Whether it builds only with `quick_and_dirty` from outside its ROOT. */
  needsSorry: z.boolean(),
  /** The theories that are in its stream although Isabelle skipped their commands. */
  skipped: z.array(z.string()).optional(),
  /** The digests of the files that it rests on and Isabelle does not watch. */
  unwatched: z.record(z.string(), z.string()).optional(),
  marks: z.record(z.string(), z.string()),
});
export type Description = z.infer<typeof description>;

const usage = z.object({ seconds: z.number(), megabytes: z.number(), cores: z.number() });
/** What the last build of a session took, with all its processes together. */
export type Usage = z.infer<typeof usage>;

/** One finished build of a session. It never changes. */
export interface Kept extends Description {
  readonly id: string;
  readonly directory: string;
  readonly stream: string;
}

export const STREAM_FILE = 'stream.gz';
export const HEAPS_DIRECTORY = 'heaps';
const DESCRIPTION_FILE = 'session.json';

function readJson<T>(file: string, schema: z.ZodType<T>): T | undefined {
  return orElse(() => schema.parse(JSON.parse(readFileSync(file, 'utf8'))), undefined);
}

/** Isabelle cannot name a file whose path has one of these. */
export function checkIsabellePath(path: string, remedy: string): void {
  const [character] = /["'$:<>|?*\\]/.exec(path) ?? [];
  if (character) {
    throw new RunError(
      `Isabelle cannot use the path ${path}, because it has the character ${character}. ${remedy}`,
    );
  }
}

/**
 * What decides the ML platform. With the ML settings of Isabelle2025-1, which ML_OPTIONS32 marks,
 * system options take part in the choice.
 */
function mlIdentity({ settings }: Installation, options: SystemOptions): string[] {
  const identifier = settings.get('ML_IDENTIFIER');
  if (identifier && !settings.has('ML_OPTIONS32')) return [identifier];
  return [
    ...['ML_SYSTEM', 'ML_PLATFORM', 'ISABELLE_PLATFORM64'].map(name => settings.get(name) ?? ''),
    ...['ML_platform', 'ML_system_64', 'ML_system_apple'].map(name => options.get(name) ?? ''),
  ];
}

/**
 * The finished builds with one Isabelle. A build appears by one rename, with its heap and its
 * stream together, so no reader needs a lock and a half-written one is never seen, on NFS too.
 * Whether a build is up to date with its sources is for Isabelle to say, in every run.
 */
export class SessionCache {
  readonly directory: string;

  constructor(cache: string, isabelle: Installation, options: SystemOptions) {
    const name = `isabelle-${hexDigest(isabelle.home, ...mlIdentity(isabelle, options))}`;
    this.directory = join(cache, name);
  }

  /** A subdirectory, which is made if need be. */
  place(...path: string[]): string {
    const directory = join(this.directory, ...path);
    mkdirSync(directory, { recursive: true, mode: 0o700 });
    return directory;
  }

  private read(id: string): Kept | undefined {
    const directory = join(this.directory, 'sessions', id);
    const stream = join(directory, STREAM_FILE);
    const found = readJson(join(directory, DESCRIPTION_FILE), description);
    return found && existsSync(stream) ? { ...found, id, directory, stream } : undefined;
  }

  /** The newest build under a key. */
  find(key: string): Kept | undefined {
    const newest = listing(join(this.directory, 'sessions', key)).at(-1);
    return newest === undefined ? undefined : this.read(`${key}/${newest}`);
  }

  /** Takes over a directory that holds a stream and the files of its description. */
  publish(key: string, staged: string, described: Description): Kept {
    writeFileSync(join(staged, DESCRIPTION_FILE), JSON.stringify(described));
    const parent = this.place('sessions', key);
    // Clocks differ between machines, so the order is counted.
    const number = 1 + parseInt(listing(parent).at(-1) ?? '0');
    const name = `${String(number).padStart(8, '0')}-${randomUUID().slice(0, 8)}`;
    renameSync(staged, join(parent, name));
    return this.read(`${key}/${name}`) as Kept;
  }

  /** The next run builds the session again. */
  discard(kept: Kept): void {
    rmSync(join(kept.directory, DESCRIPTION_FILE), { force: true });
  }

  /** The builds that living runs and the editor's heaps have linked. The files of dead runs go. */
  private inUse(): Set<string> {
    const below = (name: string): string[] =>
      listing(join(this.directory, name)).map(entry => join(this.directory, name, entry));
    const users = below('editor');
    for (const claim of below('runs').filter(path => path.endsWith('.claim'))) {
      const run = claim.replace(/\.claim$/, '');
      if (isInUse(claim, RUN_PATIENCE_SECONDS)) {
        users.push(run);
      } else {
        rmSync(run, { recursive: true, force: true });
        removeClaim(claim);
      }
    }
    return new Set(users.flatMap(user => readJson(join(user, 'uses'), z.array(z.string())) ?? []));
  }

  /** Removes the builds that a newer one has replaced, with all that was built on them. */
  prune(): void {
    const root = join(this.directory, 'sessions');
    const builds = listing(root).flatMap(key => listing(join(root, key)).map(name => [key, name]));
    const inUse = this.inUse();
    const isCurrent = (id: string): boolean => {
      const newest = this.find(id.split('/')[0]);
      return newest?.id === id && (newest.parent === null || isCurrent(newest.parent));
    };
    for (const [key, name] of builds) {
      const id = `${key}/${name}`;
      if (inUse.has(id) || isCurrent(id)) continue;
      const isLast = listing(join(root, key)).length === 1;
      rmSync(join(root, isLast ? key : id), { recursive: true, force: true });
    }
  }

  usageOf(identity: string): Usage | undefined {
    return readJson(join(this.directory, 'usage', identity), usage);
  }

  noteUsage(identity: string, used: Usage): void {
    writeWhole(join(this.place('usage'), identity), JSON.stringify(used));
  }
}
