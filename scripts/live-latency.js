// Prints how long check_proof takes beside the proof itself, for the lemmas of one theory of each logic.
// Usage: node scripts/live-latency.js [FOL] [ZF] [HOL]. Run "npm run build" first.
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { inspectIsabelle } from '../dist/daemon/isabelle/sessions/installation.js';
import { GLUE_DIRECTORY } from '../dist/daemon/base/paths.js';
import { startDaemon, writeFiles } from '../test/live/support.js';

const LOGICS = {
  FOL: { parent: 'Pure', sessions: 'FOL', imports: 'FOL Isacheck_FOL', source: 'FOL/ex/Nat.thy' },
  ZF: { parent: 'Pure', sessions: 'ZF', imports: 'ZF Isacheck_FOL', source: 'ZF/ex/Group.thy' },
  // Isabelle builds this heap on first use, and keeps it.
  HOL: {
    parent: 'HOL-Proofs',
    sessions: '',
    imports: 'Main Isacheck',
    source: 'HOL/Library/Sublist.thy',
  },
};

const median = values => values.toSorted((a, b) => a - b)[values.length >> 1];
const rounded = value => Number(value.toFixed(2));

async function measure(executable, { parent, sessions, imports, source }) {
  const directory = mkdtempSync(join(tmpdir(), 'isacheck-latency-'));
  const env = { ISACHECK_DAEMON: join(directory, 'daemon') };
  copyFileSync(new URL('live_latency.ML', import.meta.url), join(directory, 'live_latency.ML'));
  writeFiles(directory, {
    ROOT: `session Isacheck_Latency = "${parent}" + options [record_proofs = 2, parallel_proofs = 0] sessions ${sessions} Isacheck theories Latency`,
    'Latency.thy': `theory Latency imports ${imports} begin ML_file \\<open>live_latency.ML\\<close>
      ML \\<open>time_verdicts \\<^theory> (Path.explode "~~/src/${source}") (Resources.master_directory \\<^theory> + Path.basic "times")\\<close> end`,
  });
  const daemon = await startDaemon(env, '--no-cache', '--workers', '2');
  try {
    await execa(
      executable,
      ['build', '-c', '-d', GLUE_DIRECTORY, '-d', directory, 'Isacheck_Latency'],
      { env },
    );
    const lemmas = readFileSync(join(directory, 'times'), 'utf8')
      .split('\n')
      .map(line => line.split(', '))
      .map(([, proof, verdict]) => ({ proof: proof / 1000, verdict: verdict / 1000 }));
    return {
      theory: source,
      lemmas: lemmas.length,
      'median proof, ms': rounded(median(lemmas.map(({ proof }) => proof))),
      'median verdict, ms': rounded(median(lemmas.map(({ verdict }) => verdict))),
      'median ratio': rounded(median(lemmas.map(({ proof, verdict }) => verdict / proof))),
      'verdict is faster': lemmas.filter(({ proof, verdict }) => verdict < proof).length,
    };
  } finally {
    await daemon.stop();
    rmSync(directory, { recursive: true, force: true });
  }
}

const names = process.argv.length > 2 ? process.argv.slice(2) : ['FOL'];
const unknown = names.find(name => !Object.hasOwn(LOGICS, name));
if (unknown !== undefined) {
  console.error(`${unknown} is not one of ${Object.keys(LOGICS).join(', ')}`);
  process.exit(2);
}
const { executable } = await inspectIsabelle();
const rows = [];
for (const name of names) rows.push(await measure(executable, LOGICS[name]));
console.table(rows);
