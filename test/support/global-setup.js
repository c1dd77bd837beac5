import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

function makeCache() {
  const directory = mkdtempSync(join(tmpdir(), 'isacheck-test-'));
  process.on('exit', () => rmSync(directory, { recursive: true, force: true }));
  return join(directory, 'cache é');
}

/** Pure takes one core, and every test would wait for it. So both kinds are built at once. */
async function buildLogics() {
  const { hasIsabelle, isacheck, LIVE_CACHE } = await import('./cli.js');
  if (!hasIsabelle) return;
  const runs = [[], ['--stock-pure']].map(flags =>
    isacheck(LIVE_CACHE, ['check', 'FOL', ...flags]),
  );
  for (const { failed, stdout, stderr } of await Promise.all(runs)) {
    if (failed) throw new Error(`FOL cannot be checked:\n${stdout}\n${stderr}`);
  }
}

/** One cache for the tests on a real Isabelle, so that Pure and FOL are built once. */
export default async function setUp({ testPathPatterns }) {
  process.env.ISACHECK_TEST_CACHE ||= makeCache();
  if (!testPathPatterns.isSet()) await buildLogics();
}
