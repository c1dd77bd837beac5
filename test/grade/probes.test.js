// A bubblewrap that refuses some of its flags, as an old or a setuid one does, or one in Docker.
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { isacheck, ROOT, scratchDirectory } from '../support/cli.js';
import { writeTree } from '../support/files.js';

const scratch = scratchDirectory();
const FLAGS = ['--size', '--disable-userns'];

function refusing(...flags) {
  const script = `#!/bin/sh
    for flag; do
      case $flag in ${flags.join('|') || 'none'}) echo "bwrap: refused" >&2; exit 1 ;; esac
    done`;
  const bin = writeTree(join(scratch, `bin${flags.join('')}`), { bwrap: script });
  chmodSync(join(bin, 'bwrap'), 0o755);
  return { PATH: bin };
}

async function diagnosis(env) {
  const args = ['doctor', '--isabelle', join(scratch, 'none')];
  const { stdout } = await isacheck(scratch, args, { env });
  return stdout.split('\n').find(line => /^\w+ +sandbox/.test(line));
}

async function flagsInUse(env) {
  const program = `
    const { Sandbox } = await import(process.argv[1]);
    const view = { readable: [], moved: new Map(), hidden: [], writable: [], megabytes: 1 };
    console.log((await Sandbox.open()).around(['true'], view).join('\\n'));`;
  const args = ['--input-type=module', '-e', program, join(ROOT, 'dist/daemon/grade/sandbox.js')];
  const { stdout } = await execa(process.execPath, args, { env });
  return FLAGS.filter(flag => stdout.split('\n').includes(flag));
}

test.each([[[]], [['--size']], [['--disable-userns']], [FLAGS]])(
  'only %j is dropped, and doctor says so',
  async refused => {
    const env = refusing(...refused);
    const [line, used] = await Promise.all([diagnosis(env), flagsInUse(env)]);
    expect(used).toEqual(FLAGS.filter(flag => !refused.includes(flag)));
    expect(FLAGS.filter(flag => line.includes(`without ${flag} (bwrap: refused)`))).toEqual(
      refused,
    );
    expect(line).toMatch(refused.length > 0 ? /^note/ : /^ok/);
  },
);

test('without namespaces, the remedies for Ubuntu and Docker are given', async () => {
  expect(await diagnosis(refusing('--unshare-user'))).toMatch(
    /^note.*\(bwrap: refused\).*Ubuntu 24\.04.*apparmor_parser.*Docker.*systempaths=unconfined/,
  );
});
