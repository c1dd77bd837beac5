import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';

/** The code between a message and its result. The elaborator decides what is left unchecked. */
const CHECKER_DIRECTORIES = [
  '../../protocol/',
  '../ledger/',
  '../cache/',
  '../pool/',
  '../elaborator/',
  '../kernel/',
  '../print/',
];

export const DIGEST_BYTES = 32;

type Part = string | Uint8Array;

/** SHA-256 of some parts, each after its length, so that no two lists of parts hash alike. */
export function digestBytes(...parts: readonly Part[]): Buffer {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${Buffer.byteLength(part)}:`).update(part);
  return hash.digest();
}

export function digest(...parts: readonly Part[]): string {
  return digestBytes(...parts).toString('base64');
}

/** A short hash that is fit for a file name. */
export function hexDigest(...parts: readonly string[]): string {
  return digestBytes(...parts).toString('hex', 0, 6);
}

function programsIn(path: string): Buffer[] {
  const directory = new URL(path, import.meta.url);
  return readdirSync(directory, { recursive: true, encoding: 'utf8' })
    .filter(file => file.endsWith('.js'))
    .sort()
    .map(file => readFileSync(new URL(file, directory)));
}

let version: string | undefined;

/** A hash of the checker's code. It is part of every key, so no result outlives that code. */
export function checkerVersion(): string {
  version ??= digest(...CHECKER_DIRECTORIES.flatMap(programsIn));
  return version;
}

let wholeVersion: string | undefined;

/** A hash of all our code, for results that are cheap to make again. */
export function programVersion(): string {
  wholeVersion ??= digest(...programsIn('../'));
  return wholeVersion;
}
