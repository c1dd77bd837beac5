import { readdirSync, readFileSync } from 'node:fs';
import { digest } from '../base/digest.js';

/** The code between a message and its result. The elaborator decides what is left unchecked. */
const CHECKER_DIRECTORIES = [
  '../../protocol/',
  '../ledger/',
  '../cache/',
  '../pool/',
  '../checker/',
  '../elaborator/',
  '../kernel/',
  '../print/',
  '../base/',
];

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
