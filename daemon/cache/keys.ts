import { readdirSync, readFileSync } from 'node:fs';
import { digest } from '../base/digest.js';

/**
 * The code between a message and its result, with all that it imports. The elaborator decides what
 * is left unchecked, and the result of a rejected proof has its terms as they are printed.
 */
export const CHECKER_FOLDERS = [
  '../protocol',
  'ledger',
  'blame',
  'recordings',
  'cache',
  'pool',
  'machine',
  'certify',
  'checker',
  'elaborator',
  'kernel',
  'print',
  'axioms',
  'terms',
  'base',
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
  version ??= digest(...CHECKER_FOLDERS.flatMap(folder => programsIn(`../${folder}/`)));
  return version;
}

let wholeVersion: string | undefined;

/** A hash of all our code, for results that are cheap to make again. */
export function programVersion(): string {
  wholeVersion ??= digest(...programsIn('../'));
  return wholeVersion;
}
