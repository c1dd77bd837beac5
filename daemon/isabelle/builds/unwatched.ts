// Isabelle builds a session again when a file changes that its ROOT leads to. A theory that ML code
// loads is none of those, so a build keeps the digests of such files.
import { readFileSync, realpathSync } from 'node:fs';
import { hexDigest } from '../../base/digest.js';
import { isFile, type PlannedSession, withLoadedFiles } from '../sessions/index.js';

export type Digests = Record<string, string>;

const digestOf = (file: string): string =>
  isFile(file) ? hexDigest(readFileSync(file, 'latin1')) : '';

/** `loaded` are the files of all theories that the session's build has run. */
export function unwatchedFiles({ sources }: PlannedSession, loaded: readonly string[]): Digests {
  const watched = new Set(sources?.theoryFiles().map(file => realpathSync(file)));
  const others = loaded
    .filter(isFile)
    .map(file => realpathSync(file))
    .filter(file => !watched.has(file));
  return Object.fromEntries(others.flatMap(withLoadedFiles).map(file => [file, digestOf(file)]));
}

export function areUnchanged(digests: Digests): boolean {
  return Object.entries(digests).every(([file, digest]) => digestOf(file) === digest);
}
