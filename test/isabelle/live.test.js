// Runs of a real Isabelle. They share one cache, so that each session is built once.
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { inspectIsabelle } from '../../dist/daemon/isabelle/sessions/installation.js';
import {
  describeWithIsabelle,
  isacheck,
  LIVE_CACHE,
  ROOT,
  scratchDirectory,
} from '../support/cli.js';
import { readJson, until, writeTree } from '../support/files.js';

const CASES = join(ROOT, '../shared/cases');
const MINUTES = 60_000;

const theory = (name, imports, body) => `theory ${name} imports ${imports} begin\n${body}\nend\n`;
const trivial = name => `lemma ${name}: "PROP A \\<Longrightarrow> PROP A" .`;
const verdictsOf = ({ theorems }) =>
  Object.fromEntries(theorems.map(({ name, verdict }) => [name, verdict]));

/** Counts through the fact tables, with none of the hook's code. */
const COUNT = `ML \\<open>
  fun count thy =
    Facts.fold_static (fn (name, thms) =>
      if exists (fn parent => Facts.defined (Global_Theory.facts_of parent) name) (Theory.parents_of thy) then I
      else Integer.add (length thms)) (Global_Theory.facts_of thy) 0;
  if can ML \\<open>Build.all_theories\\<close>
  then ML \\<open>val (all, get) = (Build.all_theories (), Build.get_theory)\\<close>
  else ML \\<open>val (all, get) = (Thy_Info.get_names (), Thy_Info.get_theory)\\<close>;
  val names = filter_out (String.isPrefix "Isacheck-") all;
  File.write (Path.explode "$COUNT_FILE") (string_of_int (Integer.sum (map (count o get) names)));
\\<close>`;

/** Its proof applies the lemma `wanted` 20,000 times. */
const LARGE = `lemma large: "x \\<equiv> x"
  by (tactic \\<open>
    let
      val start = Thm.reflexive \\<^cterm>\\<open>x\\<close>;
      val step = Thm.instantiate' [] [SOME (Thm.cprop_of start)] @{thm wanted};
    in resolve_tac \\<^context> [funpow 20000 (Thm.implies_elim step) start] 1 end\\<close>)`;

const PROJECT = {
  ROOT: `chapter Test
    session "My-Base" in base = Pure + theories Everywhere (global)
    session "My-Library" in library = Pure + theories Tool Unused
    session "My-Project" (main) in project = "My-Base" +
      description \\<open>Every part of a session entry.\\<close>
      options [timeout = 600, document = pdf]
      sessions "My-Library"
      directories "sub"
      theories First "sub/Nested"
      theories [condition = "$ISACHECK_NEVER_SET"] Skipped
      theories [show_types] Last
    session Broken in broken = Pure + theories Wrong
    session Partial in partial = Pure + theories Wanted Unwanted`,
  'base/Everywhere.thy': theory('Everywhere', 'Pure', trivial('base')),
  'library/Tool.thy': theory('Tool', 'Pure', trivial('tool')),
  'library/Unused.thy': theory('Unused', 'Pure', trivial('unused')),
  'project/First.thy': theory('First', 'Everywhere "My-Library.Tool"', trivial('first')),
  'project/sub/Nested.thy': theory('Nested', 'First', trivial('nested')),
  'project/Skipped.thy': theory('Skipped', 'Pure', trivial('skipped')),
  'project/Last.thy': theory('Last', 'Nested', trivial('last')),
  'broken/Wrong.thy': theory('Wrong', 'Pure', 'lemma wrong: "PROP A" by assumption'),
  'partial/Wanted.thy': theory('Wanted', 'Pure', `${trivial('wanted')}\n${LARGE}`),
  'partial/Unwanted.thy': theory('Unwanted', 'Pure', trivial('unwanted')),
};

function listing(directory) {
  const files = existsSync(directory) ? readdirSync(directory, { recursive: true }) : [];
  return files.sort().map(file => [file, statSync(join(directory, file)).mtimeMs]);
}

/** Living processes, with the state Z of those that only wait to be collected left out. */
async function processes() {
  const { stdout } = await execa('ps', ['-A', '-o', 'pid=,ppid=,stat=,args=']);
  return stdout
    .split('\n')
    .map(line => /(\d+) +(\d+) +(\S+) +(.*)/.exec(line))
    .filter(match => match && !match[3].startsWith('Z'))
    .map(([, pid, parent, , command]) => ({ pid: Number(pid), parent: Number(parent), command }));
}

function descendants(all, pid) {
  return all
    .filter(({ parent }) => parent === pid)
    .flatMap(child => [child, ...descendants(all, child.pid)]);
}

describeWithIsabelle('check, with a real Isabelle', () => {
  const scratch = scratchDirectory();
  const cache = LIVE_CACHE;
  const json = join(scratch, 'it\'s "quoted".json');
  const check = (args, options) =>
    isacheck(cache, ['check', '--workers', '1', '--json', json, ...args], options);
  let usualHeaps, before;

  beforeAll(async () => {
    const { settings } = await inspectIsabelle();
    usualHeaps = () =>
      ['ISABELLE_HEAPS', 'ISABELLE_HEAPS_SYSTEM'].map(name => listing(settings.get(name)));
    before = usualHeaps();
  });

  test(
    "every fact of FOL and FOL-ex is verified, and the count is Isabelle's own",
    async () => {
      const directory = writeTree(join(scratch, 'count'), {
        ROOT: 'session Count = "FOL-ex" + theories Count',
        'Count.thy': theory('Count', 'Pure', COUNT),
      });
      const COUNT_FILE = join(scratch, 'count.txt');
      const run = await check(['-d', directory, 'FOL', 'FOL-ex', 'Count'], { env: { COUNT_FILE } });
      expect(run.exitCode).toBe(0);
      expect(run.stderr).toMatch(/^Built Count in .* (\d+)\/\1 theories, \d+ theorems checked$/m);
      const count = Number(readFileSync(COUNT_FILE, 'utf8'));
      const { summary, unnamedSummary } = readJson(json);
      expect(summary).toEqual({
        verified: count,
        rejected: 0,
        oracle: 0,
        tainted: 0,
        unchecked: 0,
      });
      expect(run.stdout).toContain(`${count} verified`);
      expect(unnamedSummary.verified).toBeGreaterThan(200);
    },
    10 * MINUTES,
  );

  (existsSync(CASES) ? test : test.skip)(
    'the cases in ../shared/cases get their expected verdicts',
    async () => {
      expect(await check(['-d', CASES, 'Cases'])).toMatchObject({ exitCode: 1 });
      expect(verdictsOf(readJson(json))).toMatchObject(readJson(join(CASES, 'expected.json')));
    },
    5 * MINUTES,
  );

  describe('a project in a path with spaces and non-ASCII letters', () => {
    const project = join(scratch, 'mein Prüfstand 証明');
    const recording = join(scratch, 'it\'s "quoted".rec');
    const flags = ['-d', project, '--export-memory', '1'];
    let run, report;

    beforeAll(async () => {
      writeTree(project, PROJECT);
      run = await check([
        ...flags,
        '--record',
        recording,
        'Broken',
        'My-Project',
        'Partial.Wanted',
      ]);
      report = readJson(json);
    }, 5 * MINUTES);

    test('the theories that its ROOT loads are checked, and no others', () => {
      const own = report.theorems.filter(({ theory }) => theory !== 'Pure');
      expect(own.map(({ name }) => name).sort()).toEqual([
        'Everywhere.base',
        'First.first',
        'Last.last',
        'Nested.nested',
        'Tool.tool',
        'Wanted.large',
        'Wanted.wanted',
      ]);
      expect(own.find(({ name }) => name === 'Nested.nested')).toMatchObject({
        verdict: 'verified',
        line: 2,
        file: join(project, 'project/sub/Nested.thy'),
      });
    });

    test('a proof past --export-memory is unchecked, and it alone', () => {
      expect(report.theorems.filter(({ verdict }) => verdict !== 'verified')).toMatchObject([
        {
          name: 'Wanted.large',
          verdict: 'unchecked',
          reason: expect.stringContaining('--export-memory'),
        },
      ]);
    });

    test('a session that fails makes the run and its recording fail', async () => {
      expect(run).toMatchObject({
        exitCode: 2,
        stderr: expect.stringContaining('isacheck: Isabelle could not build Broken'),
      });
      expect(report.complete).toBe(false);
      expect(await isacheck(cache, ['replay', recording])).toMatchObject({
        exitCode: 2,
        stderr: expect.stringContaining('the run that made it failed'),
      });
    });

    test(
      'after an edit of one theory only the new proof is checked',
      async () => {
        writeFileSync(
          join(project, 'project/Last.thy'),
          theory(
            'Last',
            'Nested',
            `${trivial('last')}\nlemma added: "x \\<equiv> x" by (rule reflexive)`,
          ),
        );
        expect(await check([...flags, '--allow-skipped', 'My-Project'])).toMatchObject({
          exitCode: 0,
        });
        const edited = readJson(json);
        expect(verdictsOf(edited)['Last.added']).toBe('verified');
        const checked = edited.statistics.proofs - edited.statistics.cachedProofs;
        expect(checked).toBeGreaterThan(0);
        expect(checked).toBeLessThanOrEqual(4);
      },
      5 * MINUTES,
    );

    /** Starts a check whose theory never ends, and waits until Isabelle is well inside it. */
    async function startEndless() {
      const STARTED = join(scratch, 'started');
      const body =
        'ML \\<open>OS.Process.sleep (seconds 2.5); File.write (Path.explode "$STARTED") (getenv "ISACHECK_DAEMON"); OS.Process.sleep (seconds 600.0)\\<close>';
      writeFileSync(join(project, 'broken/Wrong.thy'), theory('Wrong', 'Pure', body));
      rmSync(STARTED, { force: true });
      const running = check([...flags, 'Broken'], { env: { STARTED } });
      await until(() => existsSync(STARTED) || running.exitCode !== null);
      const started = descendants(await processes(), running.pid);
      expect(started.some(({ command }) => command.includes('poly'))).toBe(true);
      const allEnded = () =>
        until(
          async () =>
            !(await processes()).some(({ pid }) => started.some(other => other.pid === pid)),
        );
      return { running, started, allEnded, address: readFileSync(STARTED, 'utf8') };
    }

    test(
      'a killed Isabelle is told, and its ML process is ended',
      async () => {
        const { running, started, allEnded } = await startEndless();
        process.kill(
          started.findLast(({ command }) => command.includes('isabelle.Isabelle_Tool')).pid,
          'SIGKILL',
        );
        expect(await running).toMatchObject({
          exitCode: 2,
          stderr: expect.stringContaining('isabelle build was killed by SIGKILL'),
        });
        await allEnded();
      },
      5 * MINUTES,
    );

    test(
      'a killed isacheck leaves no process, and no command line had the token',
      async () => {
        const { running, started, allEnded, address } = await startEndless();
        const [, token] = readFileSync(address, 'utf8').split('\n');
        running.kill('SIGKILL');
        expect(started.filter(({ command }) => command.includes(token))).toEqual([]);
        await allEnded();
      },
      5 * MINUTES,
    );
  });

  test('the usual heaps are untouched', () => {
    expect(usualHeaps()).toEqual(before);
  });
});
