// The cost of checking a small project after an edit, beside its plain build. Both start from heaps
// of its ancestors, which they make first if need be.
import { appendFileSync, cpSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspectIsabelle } from '../../daemon/isabelle/sessions/index.js';
import { measure, measureIsacheck } from './measure.js';

const ROUNDS = 3;

const [original, session] = process.argv.slice(2);
if (!session) throw new Error('usage: node dist/scripts/bench/edit.js DIRECTORY SESSION');
const { executable } = await inspectIsabelle();
const project = mkdtempSync(join(tmpdir(), 'isacheck-bench-'));
cpSync(original, project, { recursive: true });
const theories = readdirSync(project, { recursive: true, encoding: 'utf8' }).filter(file =>
  file.endsWith('.thy'),
);

const median = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1];

const checks: number[] = [];
const builds: number[] = [];
try {
  // Round 0 fills the caches and does not count.
  for (let round = 0; round <= ROUNDS; round++) {
    for (const file of theories) appendFileSync(join(project, file), `(* edit ${round} *)\n`);
    const check = await measureIsacheck(['check', '-d', project, session]);
    const build = await measure(executable, ['build', '-d', project, session]);
    if (round === 0) continue;
    checks.push(check.seconds);
    builds.push(build.seconds);
  }
} finally {
  rmSync(project, { recursive: true, force: true });
}
const [check, build] = [checks, builds].map(median);
console.log(
  `check ${check.toFixed(1)} s, plain build ${build.toFixed(1)} s, ratio ${(check / build).toFixed(2)}`,
);
