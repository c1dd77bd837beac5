import { readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { orElse } from './errors.js';

export const PACKAGE_ROOT = resolve(fileURLToPath(new URL('../../..', import.meta.url)));
export const FORMAL_DIRECTORY = join(PACKAGE_ROOT, 'formal');
export const GLUE_DIRECTORY = join(PACKAGE_ROOT, 'glue-sml');

/** Where verdicts, private heaps and the address of a running daemon are kept. */
export function cacheDirectory(): string {
  const { ISACHECK_CACHE, XDG_CACHE_HOME } = process.env;
  return resolve(ISACHECK_CACHE || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'isacheck'));
}

export function packageFields(): { version: string; description: string } {
  const text = readFileSync(join(PACKAGE_ROOT, 'package.json'), 'utf8');
  return JSON.parse(text) as { version: string; description: string };
}

/** Empty for what is no directory, or has just been pruned by another run. */
export function listing(directory: string): string[] {
  return orElse(() => readdirSync(directory).sort(), []);
}
