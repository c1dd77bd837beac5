// Proofs by computation in HOL. Building HOL takes too long for CI, so these need a cache that has it.
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { isacheck, ROOT, scratchDirectory } from '../support/cli.js';
import { readJson } from '../support/files.js';

const CACHE = process.env.ISACHECK_TEST_HOL_CACHE;
if (!CACHE)
  process.stderr.write(
    'Skipped, because ISACHECK_TEST_HOL_CACHE is not set: proofs by computation\n',
  );

(CACHE ? describe : describe.skip)('proofs by computation', () => {
  jest.setTimeout(60 * 60_000);
  const json = join(scratchDirectory(), 'report.json');
  let run;
  const theorem = name => readJson(json).theorems.find(each => each.name === `Computation.${name}`);

  beforeAll(async () => {
    const project = join(ROOT, 'test/isabelle/cases-hol');
    run = await isacheck(CACHE, ['check', '-D', project, '--scope', 'selected', '--json', json]);
  });

  test.each(['evaluated', 'quantified', 'polymorphic', 'sorted', 'in_a_step', 'as_code'])(
    '%s is proved again',
    name => {
      expect(theorem(name)).toMatchObject({
        verdict: 'verified',
        reproved: [expect.stringMatching(/_by_evaluation$/)],
      });
    },
  );

  test('so is what only the target languages compute on strings', () => {
    const strings = readJson(json).theorems.filter(({ name }) => name.startsWith('Strings.'));
    expect(strings.map(({ verdict }) => verdict)).toEqual(Array(7).fill('verified'));
  });

  test('past the limit it stays an oracle, and the reason names the flag', () => {
    expect(theorem('too_slow')).toMatchObject({
      verdict: 'oracle',
      reason: expect.stringContaining('--reprove-'),
    });
  });

  test('a wrong code_printing is refuted aloud', () => {
    expect(theorem('misprinted')).toMatchObject({ verdict: 'oracle', refuted: true });
    expect(run.stdout).toContain('REFUTED: Computation.misprinted');
  });

  test('a false equation by normalization is not verified', () => {
    expect([theorem('confused').verdict, run.exitCode]).toEqual(['oracle', 1]);
  });
});
