// Prints, for everyday lemmas on FOL, how long check_proof takes beside the proof itself.
// Run "npm run build" first. FOL is checked beforehand, and the daemon keeps no store.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { inspectIsabelle } from '../dist/daemon/isabelle/installation.js';
import { GLUE_DIRECTORY } from '../dist/daemon/paths.js';
import { privateEnvironment, startDaemon, writeFiles } from '../test/live/support.js';

const LEMMAS = {
  swap: '"A & B --> B & A" by (rule impI, erule conjE, rule conjI)',
  distribute: '"A & (B | C) <-> (A & B) | (A & C)" by blast',
  peirce: '"((A --> B) --> A) --> A" by fast',
  associate: '"((A <-> B) <-> C) <-> (A <-> (B <-> C))" by blast',
  drinker: '"EX x. D(x) --> (ALL y. D(y))" by blast',
  negate: '"~ (ALL x. P(x) --> Q(x)) <-> (EX x. P(x) & ~ Q(x))" by simp',
  rewrite: '"a = b ==> f(b) = c ==> P(f(a)) <-> P(c)" by simp',
  russell: '"~ (EX r. ALL x. M(x, r) <-> ~ M(x, x))" by blast',
  unique: '"(EX! x. P(x)) ==> P(a) ==> P(b) ==> a = b" by auto',
  reflexive: '"(ALL x y. R(x, y) --> R(y, x)) ==> (ALL x y z. R(x, y) & R(y, z) --> R(x, z)) ==> R(a, b) ==> R(a, a)" by blast',
  structured: 'assumes "ALL x. P(x) --> Q(x)" and "EX x. P(x)" shows "EX x. Q(x)" '
    + 'proof - from assms(2) obtain a where "P(a)" .. with assms(1) have "Q(a)" by simp then show ?thesis .. qed',
};

const THEORY = `theory Latency imports FOL Isacheck_FOL begin
ML \\<open>
  val _ = Isacheck_Live.check {seconds = 600, megabytes = 2048}
    (maps (fn thy => map (pair thy) (Isacheck_Export.facts_of thy)) (rev (Theory.ancestors_of \\<^theory>)));
  fun run text state =
    let
      val thy = Toplevel.theory_of state;
      val commands = Outer_Syntax.parse_text thy (K thy) Position.none text;
      val ({elapsed, ...}, result) = Timing.timing (fold Isacheck_Compat.run_command commands) state;
    in (string_of_int (Time.toMicroseconds elapsed), result) end;
  fun measure (name, text) = run ("lemma " ^ name ^ ": " ^ text) ##>> run ("check_proof " ^ name) #>> (fn (a, b) => commas [name, a, b]);
  val lemmas = [${Object.entries(LEMMAS).map(lemma => `(${lemma.map(text => JSON.stringify(text)).join(', ')})`).join(',\n    ')}];
  val (lines, _) = fold_map measure lemmas (Toplevel.make_state (SOME \\<^theory>));
  val _ = File.write (Resources.master_directory \\<^theory> + Path.basic "times") (cat_lines lines);
\\<close>
end`;

const { executable } = await inspectIsabelle();
const directory = mkdtempSync(join(tmpdir(), 'isacheck-latency-'));
const env = privateEnvironment(directory);
const ROOT = 'session Latency = Pure + options [record_proofs = 2, parallel_proofs = 0] sessions FOL Isacheck theories Latency';
writeFiles(directory, { ROOT, 'Latency.thy': THEORY });
const daemon = await startDaemon(env, '--no-cache');
try {
  await execa(executable, ['build', '-d', GLUE_DIRECTORY, '-d', directory, 'Latency'], { env });
  const rows = readFileSync(join(directory, 'times'), 'utf8').split('\n').map(line => line.split(', '))
    .map(([lemma, proof, verdict]) => ({ lemma, 'proof ms': proof / 1000, 'verdict ms': verdict / 1000, ratio: Number((verdict / proof).toFixed(2)) }));
  console.table(rows);
  console.log(`Median ratio of verdict time to proving time: ${rows.map(({ ratio }) => ratio).sort((a, b) => a - b)[rows.length >> 1]}`);
} finally {
  await daemon.stop();
  rmSync(directory, { recursive: true, force: true });
}
