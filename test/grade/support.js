import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { execaSync } from 'execa';
import { isacheck } from '../support/cli.js';

/** Writes files, by their paths within a directory. */
export function writeFiles(directory, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, path)), { recursive: true });
    writeFileSync(join(directory, path), content);
  }
}

export const theory = (name, imports, body) =>
  `theory ${name}\n  imports ${imports}\nbegin\n${body}\nend\n`;

/** With this variable, all tests of `grade` build by `isabelle build`. */
const WAY = process.env.ISACHECK_TEST_NO_DIRECT_START ? ['--no-direct-start'] : [];

/** Runs `grade` in a directory, and adds its report and the results by answer. */
export async function grade(cache, cwd, args, env = {}, way = WAY) {
  const run = await isacheck(cache, ['grade', '--json', 'report.json', ...way, ...args], {
    cwd,
    env,
  });
  const report = JSON.parse(readFileSync(join(cwd, 'report.json'), 'utf8'));
  const grades = Object.fromEntries(report.answers.map(each => [each.answer, each]));
  return { ...run, report, grades };
}

const PROBE = ['--unshare-all', '--ro-bind', '/', '/', '--proc', '/proc', 'true'];
export const hasSandbox = !execaSync('bwrap', PROBE, { reject: false }).failed;
if (!hasSandbox) process.stderr.write('Skipped, because bubblewrap does not work: its tests\n');
export const testWithSandbox = hasSandbox ? test : test.skip;
