import { cpSync, existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { findIsabelle } from '../../dist/daemon/isabelle/sessions/installation.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = join(ROOT, 'dist/daemon/cli/main.js');
export const EXAMPLE_RECORDING = join(ROOT, 'examples/examples.rec');

/** The cache that the tests on a real Isabelle share. */
export const LIVE_CACHE = process.env.ISACHECK_TEST_CACHE;

/** A directory that is removed after the tests of this file or group. */
export function scratchDirectory() {
  const directory = mkdtempSync(join(tmpdir(), 'isacheck-test-'));
  afterAll(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

/** Runs the command with its own cache. The promise never rejects: look at `exitCode`. */
export function isacheck(cache, args, options = {}) {
  return execa(process.execPath, [MAIN, ...args], {
    reject: false,
    ...options,
    env: { ISACHECK_CACHE: cache, ...options.env },
  });
}

/** `npm run test:quick` leaves Isabelle out. */
export const hasIsabelle = !process.env.ISACHECK_TEST_QUICK && findIsabelle() !== undefined;

/** From Isabelle2026 on, ML code cannot load a theory. */
export const canLoadTheories =
  hasIsabelle && existsSync(join(findIsabelle(), '../../src/Pure/Thy/thy_info.ML'));

/** `describe` for tests that need a real Isabelle. Without one they are skipped, and say so. */
export function describeWithIsabelle(title, body) {
  if (hasIsabelle) return describe(title, body);
  process.stderr.write(`Skipped, because it needs Isabelle: ${title}\n`);
  return describe.skip(title, body);
}

/** A cache for a test that changes or damages it. It starts with the builds of the shared one. */
export function copyBuilds(cache) {
  const isPassing = path =>
    /\/(runs|locks|editor|slurm|[^/]*\.(lmdb[^/]*|jsa)|pure-[^/]*)$/.test(path);
  cpSync(LIVE_CACHE, cache, { recursive: true, filter: path => !isPassing(path) });
  return cache;
}
