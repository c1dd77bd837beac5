// The self-test on a real Isabelle, and that it fails when a hook is taken out.
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { execa } from 'execa';
import {
  copyBuilds,
  describeWithIsabelle,
  isacheck,
  LIVE_CACHE,
  ROOT,
  scratchDirectory,
} from '../support/cli.js';
import { readJson } from '../support/files.js';

describeWithIsabelle('the self-test', () => {
  jest.setTimeout(10 * 60_000);
  const scratch = scratchDirectory();
  const json = join(scratch, 'doctor.json');
  const copy = join(scratch, 'package');
  const cache = join(scratch, 'cache');
  const install = join(copy, 'glue-sml/batch/batch.ML');
  const runCopy = (...args) =>
    execa(process.execPath, [join(copy, 'dist/daemon/cli/main.js'), ...args], {
      reject: false,
      env: { ISACHECK_CACHE: cache },
    });

  /** The line that sets the hook sets nothing any more. */
  function takeOut(hook) {
    const source = readFileSync(join(ROOT, 'glue-sml/batch/batch.ML'), 'utf8');
    expect(source.split(hook)).toHaveLength(2);
    writeFileSync(install, source.replace(hook, 'ignore '));
  }

  test('passes with every feature, and says what a bug report needs', async () => {
    const { exitCode } = await isacheck(LIVE_CACHE, ['doctor', '--self-test', '--json', json]);
    expect([exitCode, readJson(json)]).toMatchObject([
      0,
      {
        release: expect.stringMatching(/^Isabelle/),
        privatePure: true,
        missing: [],
        selfTest: { passed: true, failures: [] },
      },
    ]);
  });

  describe('in a copy of the package', () => {
    beforeAll(() => {
      mkdirSync(copy);
      for (const name of ['dist', 'glue-sml', 'package.json']) {
        cpSync(join(ROOT, name), join(copy, name), { recursive: true });
      }
      symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
      copyBuilds(cache);
    });

    test.each([
      ['Isacheck_Box.packer := ', /a true lemma .* is unchecked/],
      ['Isacheck_Qed.hook := ', /a gap in an unused step .* is missing/],
      ['Isacheck_Loader.new_observer := ', /a bad proof .* is missing/],
    ])('fails without %s', async (hook, failure) => {
      takeOut(hook);
      const { exitCode } = await runCopy('doctor', '--self-test', '--json', json);
      const { passed, failures } = readJson(json).selfTest;
      expect([exitCode, passed, failures.join('\n')]).toEqual([
        2,
        false,
        expect.stringMatching(failure),
      ]);
    });

    test('without the hook at the end of a session, check refuses', async () => {
      takeOut('Build.add_hook ');
      const { exitCode, stdout, stderr } = await runCopy('check', 'Pure');
      expect([exitCode, stdout]).toEqual([2, '']);
      expect(stderr).toMatch(/the self-test fails .* a true lemma .* is missing/);
    });
  });
});
