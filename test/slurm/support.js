import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { execa, execaSync } from 'execa';
import { describeWithIsabelle, ROOT } from '../support/cli.js';

const SCRIPT = join(ROOT, 'scripts/test-cluster.sh');

/**
 * `describe` for tests on a real Slurm. They get a cluster of their own, and
 * never the system's: `body` is given the environment that leads to it.
 */
export function describeWithCluster(title, body, group = describe) {
  const { failed, stderr } = execaSync(SCRIPT, ['probe'], { reject: false });
  if (failed) {
    process.stderr.write(`Skipped, because no Slurm can be started (${stderr}): ${title}\n`);
    return describe.skip(title, () => body({}));
  }
  return group(title, () => {
    const env = {};
    let directory;
    beforeAll(async () => {
      directory = mkdtempSync(join(tmpdir(), 'isacheck-slurm-'));
      env.SLURM_CONF = join(directory, 'slurm.conf');
      await execa(SCRIPT, ['start', directory]);
    });
    afterAll(async () => {
      await execa(SCRIPT, ['stop', directory]);
      rmSync(directory, { recursive: true, force: true });
    });
    body(env);
  });
}

/** For those that need a real Isabelle too. */
export const describeWithSlurm = (title, body) =>
  describeWithCluster(title, body, describeWithIsabelle);

/** The jobs that have not ended, by the part of their name that is their session's. */
export async function queue(env) {
  const { stdout } = await execa('squeue', ['--noheader', '--format=%j|%i|%E|%c|%m|%N'], { env });
  const rows = stdout.split('\n').filter(Boolean);
  return Object.fromEntries(
    rows.map(row => {
      const [name, id, dependency, cores, memory, node] = row.split('|');
      return [name.replace(/\.isacheck-\w+$/, ''), { id, dependency, cores, memory, node }];
    }),
  );
}

/** It fails if the command ends first. */
export async function until(command, condition) {
  let result;
  void command.then(ended => (result = ended));
  while (!(await condition())) {
    if (result) throw new Error(`isacheck ended too early: ${result.stderr}`);
    await sleep(200);
  }
}

/** Each session is `{ parent, theories }`, with the theories' bodies by name. */
export function writeProject(directory, sessions) {
  const entries = Object.entries(sessions).map(([name, { parent, theories }], index) => {
    const home = join(directory, `s${index}`);
    mkdirSync(home, { recursive: true });
    let previous = 'Pure';
    for (const [theory, body] of Object.entries(theories)) {
      const text = `theory ${theory} imports ${previous} begin\n${body}\nend\n`;
      writeFileSync(join(home, `${theory}.thy`), text);
      previous = theory;
    }
    const names = Object.keys(theories).join(' ');
    return `session "${name}" in s${index} = "${parent}" + theories ${names}\n`;
  });
  writeFileSync(join(directory, 'ROOT'), entries.join(''));
  return directory;
}

/** Text for a theory that makes the file `reached`, and then waits for the file `open`. */
export function gate(directory) {
  mkdirSync(directory, { recursive: true });
  const reached = join(directory, 'reached');
  const open = join(directory, 'open');
  const text = `ML \\<open>
    File.write (Path.explode "${reached}") "";
    while not (File.exists (Path.explode "${open}")) do OS.Process.sleep (seconds 0.1)\\<close>`;
  return { text, reached, open };
}
