// Usage: node dist/scripts/bench/grading.js [ANSWERS [LOGIC]]
// Grades small answers, one at a time, and then builds each with a plain `isabelle build`.
// Both start from a finished base: ours in ISACHECK_CACHE, and Isabelle's own heap.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspectIsabelle } from '../../daemon/isabelle/sessions/index.js';
import { Workspace } from '../../daemon/isabelle/run/index.js';
import { measure, measureIsacheck } from './measure.js';

interface Exercise {
  readonly imports: string;
  readonly text: (proof: string) => string;
  readonly proof: string;
}

const EXERCISES: Record<string, Exercise> = {
  HOL: {
    imports: 'Main',
    text: proof => `fun total :: "nat \\<Rightarrow> nat" where "total 0 = 0" | "total (Suc n) = Suc n + total n"
theorem gauss: "2 * total n = n * (n + 1)" ${proof}`,
    proof: 'by (induction n) simp_all',
  },
  FOL: {
    imports: 'FOL',
    text: proof =>
      `theorem drinker: "\\<exists>x. D(x) \\<longrightarrow> (\\<forall>y. D(y))" ${proof}`,
    proof: 'by blast',
  },
};

const [countText = '20', logic = 'HOL'] = process.argv.slice(2);
const count = Number(countText);
if (!Number.isInteger(count) || count < 1 || !Object.hasOwn(EXERCISES, logic))
  throw new Error('the arguments are a number of answers, and HOL or FOL');
const { imports, text, proof } = EXERCISES[logic];
const scratch = mkdtempSync(join(tmpdir(), 'isacheck-bench-'));

/** The theory gets a ROOT too, for the plain build. Returns its directory. */
function write(name: string, body: string): string {
  const directory = join(scratch, name);
  mkdirSync(directory);
  writeFileSync(
    join(directory, 'Task.thy'),
    `theory Task imports ${imports} begin\n${body}\nend\n`,
  );
  writeFileSync(join(directory, 'ROOT'), `session ${name} = ${logic} + theories Task\n`);
  return directory;
}

try {
  const isabelle = await inspectIsabelle();
  // It keeps the builds of the answers out of the user's heaps, and finds only the system's.
  const { environment } = new Workspace(isabelle, join(scratch, 'plain'));
  const build = (...args: string[]): ReturnType<typeof measure> =>
    measure(isabelle.executable, ['build', ...args], environment);
  const task = write('Exam', text('sorry'));
  const answers = Array.from({ length: count }, (_, i) =>
    write(`Answer${i}`, `lemma own${i}: "x = x" by (rule refl)\n${text(proof)}`),
  );
  const grade = (directories: string[]): ReturnType<typeof measure> =>
    measureIsacheck(['grade', ...[task, ...directories].map(path => join(path, 'Task.thy'))], 0);

  console.error(`Bringing both bases of ${logic} up to date, which is not timed.`);
  await build('-b', logic);
  await grade(answers.slice(0, 1));
  const graded = await grade(answers);
  let plainSeconds = 0;
  for (const answer of answers) plainSeconds += (await build('-D', answer)).seconds;
  console.log(`${count} answers on ${logic}`);
  console.log(`isacheck grade: ${graded.seconds.toFixed(1)} s, ${graded.peakMegabytes} MB`);
  console.log(`isabelle build: ${plainSeconds.toFixed(1)} s`);
  console.log(`ratio: ${(graded.seconds / plainSeconds).toFixed(2)}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
