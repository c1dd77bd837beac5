// Each fault is told at the user's own file and line, once. One run of Isabelle has them all.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  canLoadTheories,
  describeWithIsabelle,
  isacheck,
  LIVE_CACHE,
  scratchDirectory,
} from '../support/cli.js';
import { readJson, until, writeTree } from '../support/files.js';

const theory = (name, imports, ...lines) =>
  [`theory ${name} imports ${imports} begin`, ...lines, 'end'].join('\n');
const GAP = 'lemma gap: "PROP A" sorry';
const FINE = 'lemma fine: "PROP A ==> PROP A" .';
/** More than the lines that Isabelle shows of a log. */
const VICTIMS = 45;
const chain = Array.from({ length: VICTIMS }, (_, i) => [
  `typo/T${i + 1}.thy`,
  theory(`T${i + 1}`, `T${i}`),
]);

const testLoading = canLoadTheories ? test : test.skip;

const PROJECT = {
  ROOT: `session Lib in lib = Pure + options [quick_and_dirty] theories L
session Own in own = Pure + options [quick_and_dirty] sessions Lib theories Blame ${canLoadTheories ? 'Loader' : ''}
session Typo in typo = Pure + theories Fine T${VICTIMS}
session Header in header = Pure + theories Above
session Open in open = Pure + theories No_End Comment
session Heir in heir = Typo + theories Heir
session Lost in lost = Pure + theories Lost
session Lost_Heir in lost_heir = Lost +`,
  'lib/L.thy': theory('L', 'Pure', GAP),
  'own/Blame.thy': theory(
    'Blame',
    'Pure',
    'consts p :: "prop" q :: "prop" r :: "prop"',
    'lemma [intro]: "PROP p" sorry',
    'lemma honest: "PROP p" by rule',
    'lemma alike: "PROP p" proof - have "PROP p" sorry then show "PROP p" . qed',
    'lemma first: "PROP q" and [intro]: "PROP r" sorry',
    'lemma second: "PROP r" by rule',
    'locale a = assumes a: "PROP p" locale b = assumes b: "PROP q"',
    'sublocale a < b sorry',
    'lemma (in a) inherited: "PROP q" by (rule b)',
  ),
  'own/Loader.thy': theory(
    'Loader',
    'Lib.L',
    String.raw`ML \<open>List.app (fn (qualifier, name) => ignore (Thy_Info.use_theories (Options.default ()) qualifier`,
    String.raw`  [(Path.implode (Resources.master_directory \<^theory> + Path.basic name), Position.none)]))`,
    String.raw`  [("", "Bare"), ("Lib", "Disguised")]\<close>`,
  ),
  'own/Bare.thy': theory('Bare', 'Pure', GAP),
  'own/Disguised.thy': theory('Disguised', 'Pure', GAP),
  'typo/Fine.thy': theory('Fine', 'Pure', FINE),
  'typo/T0.thy': theory('T0', 'Pure', 'lemma "x == x"', '  by (rule reflxive)'),
  ...Object.fromEntries(chain),
  'header/Odd.thy': 'theory Odd imports Pure keywords "odd" :: nonsense begin end',
  'header/Above.thy': theory('Above', 'Odd'),
  'open/No_End.thy': `theory No_End imports Pure begin\n${FINE}`,
  'open/Comment.thy': theory('Comment', 'Pure', '(* open'),
  'heir/Heir.thy': theory('Heir', 'Pure'),
  'lost/Lost.thy': 'theory Lost\n  imports Pure\n    Missing\nbegin end',
  'lost_heir/README': '',
};

describeWithIsabelle('a project with many faults', () => {
  const cwd = writeTree(scratchDirectory(), PROJECT);
  const run = (...args) => isacheck(LIVE_CACHE, args, { cwd, all: true });
  const verdictOf = name => report.theorems.find(theorem => theorem.name === name)?.verdict;
  let result, report;
  beforeAll(async () => {
    const outputs = ['--json=run.json', '--audit-json=audit.json', '--record=run.rec', '--thin'];
    const sessions = ['Own', 'Header', 'Open', 'Typo', 'Heir', 'Lost', 'Lost_Heir'];
    result = await run('check', '-d', '.', ...sessions, '--scope=selected', ...outputs);
    report = readJson(join(cwd, 'run.json'));
  }, 600_000);

  test('a typo is told last and once, and its victims are counted', () => {
    expect(result.exitCode).toBe(2);
    const [, errors] = result.stderr.split(
      `4 theories failed, and ${VICTIMS + 3} more were not built\n`,
    );
    expect(errors.split(/\n(?! )/).sort()).toEqual([
      'error: Unknown outer syntax keyword kind "nonsense"',
      expect.stringMatching(/^open\/Comment\.thy:\d: error: /),
      'open/No_End.thy:2: error: Malformed theory',
      'typo/T0.thy:3: error: Undefined fact: "reflxive"\n    At command "by"',
    ]);
    expect(result.all.match(/reflxive|Failed to load/g)).toHaveLength(1);
    expect(report.notBuilt).toEqual(
      expect.arrayContaining([
        { theory: 'Typo.T0', reason: 'it failed at line 3', file: 'typo/T0.thy', line: 3 },
        { theory: `Typo.T${VICTIMS}`, reason: 'it imports Typo.T0, which failed' },
        { theory: 'Header.Above', reason: 'it imports Header.Odd, which failed' },
        { theory: 'Heir.Heir', reason: 'its session needs Typo, which was not built' },
      ]),
    );
  });

  test('a bad import is told once at its line, and nothing points into the cache', () => {
    expect(result.all.match(/.*Missing.*/g)).toEqual([expect.stringContaining('lost/Lost.thy:3:')]);
    expect(result.stderr).toContain('Lost_Heir cannot be built without session Lost');
    expect(result.all).not.toMatch(/ISACHECK_RUN|Isacheck-/);
    expect(result.all).not.toContain(LIVE_CACHE);
  });

  test('what was built has its audit', () => {
    const audit = readJson(join(cwd, 'audit.json'));
    expect(audit).toMatchObject({ complete: false, passed: false });
    expect(audit.theorems.find(({ name }) => name === 'Fine.fine').passed).toBe(true);
  });

  test('the sorry of an unnamed goal is not blamed on its users', () => {
    const blamed = report.theorems.filter(({ theory }) => theory === 'Own.Blame');
    const causes = blamed.map(({ name, verdict, chain }) => [name, chain?.join() ?? verdict]);
    expect(Object.fromEntries(causes)).toMatchObject({
      'Blame.honest': 'Blame.<line 3>',
      'Blame.alike': 'oracle',
      'Blame.first': 'oracle',
      'Blame.second': 'Blame.<line 6>',
      'Blame.a.inherited': 'Blame.<line 9>',
    });
  });

  testLoading("the theories that ML loads are the project's, in the recording too", async () => {
    const names = ['Bare.gap', 'Disguised.gap', 'L.gap'];
    expect(names.map(verdictOf)).toEqual(['oracle', 'oracle', undefined]);
    await run('replay', 'run.rec', '--scope=selected', '--json=again.json');
    const nameOf = ({ name }) => name;
    const again = readJson(join(cwd, 'again.json'));
    expect(again.theorems.map(nameOf).sort()).toEqual(report.theorems.map(nameOf).sort());
  });

  testLoading(
    "a theory that ML loads is watched, and --trust does not cover one under a library's name",
    async () => {
      // Isabelle does not watch this file, so the edit shows only if we do.
      writeTree(cwd, {
        'own/Bare.thy': theory('Bare', 'Pure', GAP, 'lemma later: "PROP B" sorry'),
      });
      expect(await run('check', '-d', '.', 'Own', '--trust', 'Lib')).toMatchObject({
        exitCode: 2,
        stdout: expect.stringContaining('oracle: Bare.later'),
        stderr: expect.stringContaining(
          'ML code of session Own has loaded the theory Lib.Disguised',
        ),
      });
    },
    600_000,
  );

  test('an interruption keeps the selection, and leaves no earlier recording in place', async () => {
    writeTree(cwd, {
      'slow/ROOT': 'session Slow = Own + theories Slow',
      'slow/Slow.thy': theory(
        'Slow',
        'Pure',
        String.raw`ML \<open>File.write (Resources.master_directory \<^theory> + Path.basic "begun") "";`,
        String.raw`OS.Process.sleep (Time.fromSeconds 1000)\<close>`,
      ),
    });
    const flags = ['--scope=selected', '--record=run.rec'];
    const running = run(
      'check',
      '-d',
      'slow',
      '-D',
      '.',
      ...['Typo', 'Lost', 'Header', 'Open'].flatMap(name => ['-x', name]),
      'Slow',
      ...flags,
    );
    await until(() => existsSync(join(cwd, 'slow/begun')));
    running.kill('SIGINT');
    const { exitCode, stdout } = await running;
    expect([exitCode, stdout]).toEqual([2, expect.stringContaining('oracle: Blame.first')]);
    expect(existsSync(join(cwd, 'run.rec.previous'))).toBe(true);
    expect(await run('replay', 'run.rec')).toMatchObject({ exitCode: 2, stdout: '' });
  }, 600_000);
});
