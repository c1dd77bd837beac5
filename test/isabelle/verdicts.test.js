// What a real Isabelle finishes, skips or fails on, and the verdicts that it gets.
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jest } from '@jest/globals';
import { execa } from 'execa';
import { inspectIsabelle } from '../../dist/daemon/isabelle/sessions/installation.js';
import { decodeMessage, readRecording } from '../../dist/protocol/index.js';
import { Editor, startDaemon } from '../live/support.js';
import {
  describeWithIsabelle,
  isacheck,
  LIVE_CACHE,
  ROOT,
  scratchDirectory,
} from '../support/cli.js';
import { readJson, until, writeTree } from '../support/files.js';

const CASES = join(ROOT, 'test/isabelle/cases');
const MINUTES = 60_000;

const all = report => [...report.theorems, ...report.unnamed];
const verdictsOf = theorems =>
  Object.fromEntries(theorems.map(({ name, verdict }) => [name, verdict]));
const within = (theory, theorems) => theorems.filter(({ name }) => name.startsWith(`${theory}.`));
const gapsOf = theorems =>
  theorems.filter(({ verdict }) => verdict !== 'verified').map(({ name }) => name);

describeWithIsabelle('verdicts, with a real Isabelle', () => {
  jest.setTimeout(10 * MINUTES);
  const scratch = scratchDirectory();
  const json = join(scratch, 'report.json');
  const recording = join(scratch, 'run.rec');

  async function run(...args) {
    const result = await isacheck(LIVE_CACHE, [...args, '--json', json]);
    return { ...result, report: readJson(json) };
  }
  const check = (...args) => run('check', '-d', CASES, ...args);

  describe('goals', () => {
    const SESSIONS = ['Goals', 'Silent', 'Unnamed', 'Texts', 'Readers'];
    let report;
    beforeAll(async () => {
      ({ report } = await check(...SESSIONS, '--record', recording, '--thin'));
    });

    test('a sorry that stores no fact is a gap', () => {
      expect(gapsOf(within('Silent', all(report)))).toEqual(
        [10, 13, 17].map(line => `Silent.<line ${line}>`),
      );
    });

    test('a lemma in a text or a comment gets a verdict', () => {
      expect(verdictsOf(within('Texts', report.unnamed))).toEqual({
        'Texts.<line 3>': 'verified',
        'Texts.<line 4>': 'oracle',
        'Texts.<line 5>': 'oracle',
        'Texts.<line 6>': 'oracle',
        'Texts.<line 8>': 'oracle',
        'Texts.<line 12>': 'verified',
        'Texts.<line 13>': 'oracle',
      });
    });

    test('ML code can read the proofs that it has switched on, and a file of its session', () => {
      expect(verdictsOf(within('Readers', report.theorems))).toEqual({
        'Readers.applied': 'verified',
      });
    });

    test('unnamed theorems and parts have distinct names', () => {
      expect(verdictsOf(within('Unnamed', report.unnamed))).toEqual({
        'Unnamed.<line 5>': 'verified',
        'Unnamed.<line 10>': 'verified',
        'Unnamed.<line 11>(1)': 'verified',
        'Unnamed.<line 11>(2)': 'verified',
        'Unnamed.<line 12>': 'verified',
      });
    });

    test("a user's own command and a notepad count, and neither oops nor a named lemma is repeated", () => {
      const lines = verdict =>
        within('Goals', report.unnamed)
          .filter(each => each.verdict === verdict)
          .map(({ line }) => line);
      expect(lines('oracle')).toEqual([5, 9]);
      expect(lines('verified')).toEqual([4, 8, 11, 12, 13, 16, 19, 20]);
    });

    test('an oracle is proved again by its twin, and stays an oracle where that fails', () => {
      expect(within('Goals', report.theorems).slice(-3)).toMatchObject([
        { name: 'Goals.guessed', verdict: 'verified', reproved: ['Goals.guess'] },
        {
          name: 'Goals.misguessed',
          verdict: 'oracle',
          reason: expect.stringContaining('could not be proved again'),
        },
        { name: 'Goals.untwinned', verdict: 'oracle', reason: 'it uses the oracle Goals.wild' },
      ]);
    });

    test('a thin recording has the holes of schematic goals, and replays to the same verdicts', async () => {
      const replayed = await run('replay', recording);
      expect(verdictsOf(all(replayed.report))).toEqual(verdictsOf(all(report)));
      await check('Goals', '--record', recording);
      const holes = [];
      for await (const bytes of readRecording(recording)) {
        const message = decodeMessage(bytes);
        if (message.holes) holes.push([message.name, message.holes]);
      }
      expect(holes).toEqual([['Goals.hole', ['?x']]]);
    });

    test('the stock Pure gives the same verdicts', async () => {
      const stock = await check(...SESSIONS, '--stock-pure');
      expect(verdictsOf(all(stock.report))).toEqual(verdictsOf(all(report)));
    });

    test('--no-reprove builds again only the session that has oracles', async () => {
      const { report: plain, stderr } = await check(...SESSIONS, '--no-reprove');
      expect(verdictsOf(plain.theorems)['Goals.guessed']).toBe('oracle');
      expect(stderr.match(/^Built \S+/gm)).toEqual(['Built Goals']);
    });
  });

  describe('what only the private Pure shows', () => {
    let report;
    let exitCode;
    beforeAll(async () => {
      ({ report, exitCode } = await check('Steps', 'Replaced', 'Flags', '--record', recording));
    });

    test('a goal counts even if an attribute stores another theorem under its name', () => {
      expect([exitCode, verdictsOf(within('Replaced', report.unnamed))]).toEqual([
        1,
        {
          'Replaced.<line 3>': 'oracle',
          'Replaced.<line 4>': 'verified',
          'Replaced.<line 11>': 'oracle',
        },
      ]);
    });

    test("the user's ML sees quick_and_dirty, and each goal that it skips is a gap", () => {
      expect(verdictsOf(within('Flags', all(report)))).toEqual({
        'Flags.postponed': 'oracle',
        'Flags.provable': 'verified',
        'Flags.unprovable': 'oracle',
        'Flags.<line 14>': 'oracle',
        'Flags.<line 15>': 'oracle',
        'Flags.<line 17>': 'oracle',
        'Flags.<line 18>': 'unchecked',
      });
    });

    test('no flag of ML makes a goal vanish', () => {
      expect(within('Skipping', all(report))).toMatchObject([
        { line: 3, verdict: 'unchecked', reason: expect.stringContaining('no proof was recorded') },
        { line: 5, verdict: 'unchecked', reason: expect.stringContaining('skipped its proof') },
      ]);
    });

    test('a sorry that its proof does not use is a gap of its own, and no other step is listed', () => {
      expect(verdictsOf(within('Steps', all(report)))).toEqual({
        'Steps.stray': 'verified',
        'Steps.<line 4>': 'oracle',
        'Steps.used': 'oracle',
        // The result is exported through what was obtained.
        'Steps.nested': 'oracle',
        'Steps.<line 15>': 'oracle',
        'Steps.<line 16>': 'oracle',
        'Steps.idle': 'verified',
        'Steps.deep': 'verified',
        'Steps.<line 24>': 'oracle',
        'Steps.<line 28>': 'oracle',
        'Steps.<line 29>': 'verified',
        'Steps.<line 31>': 'oracle',
        'Steps.<line 32>': 'oracle',
      });
    });

    test('a proof is verified without the very large goals that it rewrites', () => {
      expect(verdictsOf(within('Wide', report.theorems))['Wide.many']).toBe('verified');
    });

    test('a large proof under binders is sent in several boxes, and is verified', async () => {
      expect(verdictsOf(within('Wide', report.theorems))['Wide.wide']).toBe('verified');
      const theories = [];
      let boxes = 0;
      for await (const bytes of readRecording(recording)) {
        const { type, name, theory, statement } = decodeMessage(bytes);
        if (type === 'theory') theories.push(name);
        const isOfWide = type === 'lemma' && theories[theory] === 'Steps.Wide';
        // Only the simplifier's own variables have such names.
        if (isOfWide && Buffer.from(statement).includes(':000')) boxes++;
      }
      expect(boxes).toBeGreaterThan(0);
    });
  });

  test('a skipped theory fails the run and its recording, unless it is allowed', async () => {
    const { exitCode, report } = await check('Skipped', '--record', recording);
    expect([exitCode, report.skipped]).toEqual([
      1,
      [
        {
          theory: 'Skipped.Skipped',
          reason: expect.stringMatching(
            /^its condition (ISACHECK_NEVER_SET is not set|is not met)/,
          ),
        },
      ],
    ]);
    expect(await run('replay', recording)).toMatchObject({ exitCode: 1 });
    expect(await run('replay', recording, '--allow-skipped')).toMatchObject({ exitCode: 0 });
  });

  describe('a failed theory', () => {
    const RUNS_FILE = join(scratch, 'runs');
    let checked;
    beforeAll(async () => {
      const args = ['check', '-d', CASES, 'Broken', 'Rerun', '--record', recording, '--json', json];
      const result = await isacheck(LIVE_CACHE, args, { env: { RUNS_FILE } });
      checked = { ...result, report: readJson(json) };
    });

    test('costs only what imports it, in the report and in the recording', async () => {
      const ofBroken = ({ theory }) => theory.startsWith('Broken.');
      for (const { exitCode, report } of [checked, await run('replay', recording)]) {
        expect(exitCode).toBe(2);
        expect(verdictsOf(all(report).filter(ofBroken))).toEqual({
          'Fine.right': 'verified',
          'Fine.<line 3>': 'verified',
          'Afterwards.reached': 'verified',
        });
        expect(report.notBuilt.map(({ theory }) => theory).sort()).toEqual([
          'Broken.Fails',
          'Broken.Uses_Fails',
          'Rerun.Importer',
          'Rerun.Noisy',
        ]);
      }
    });

    test('runs once, however many groups import it', () => {
      expect(readFileSync(RUNS_FILE, 'utf8')).toBe('run\n');
      expect(checked.stderr.match(/it fails|Duplicate export/g)).toEqual(['it fails']);
      expect(verdictsOf(checked.report.theorems)['Bystander.same']).toBe('verified');
    });
  });

  test('what a failed session has sent is not lost while the daemon is behind', async () => {
    const FACTS = 300;
    // The daemon is stopped while Isabelle sends a theory and then fails.
    const signal = name =>
      `Isabelle_System.bash ("kill -${name} " ^ File.read (Path.explode "$DAEMON_PID"))`;
    const project = writeTree(join(scratch, 'behind'), {
      ROOT: 'session Behind = Pure + theories First Many Last',
      'First.thy': 'theory First imports Pure begin end',
      'Many.thy': `theory Many imports First begin
        lemmas many = ${'reflexive '.repeat(FACTS)}
        ML \\<open>${signal('STOP')}\\<close> end`,
      'Last.thy': `theory Last imports Many begin ML \\<open>error "failed"\\<close> end`,
    });
    const DAEMON_PID = join(scratch, 'pid');
    const running = isacheck(LIVE_CACHE, ['check', '-D', project, '--json', json], {
      env: { DAEMON_PID },
    });
    writeFileSync(DAEMON_PID, String(running.pid));
    const states = async () => (await execa('ps', ['-A', '-o', 'pid=,stat=,args='])).stdout;
    await until(async () => new RegExp(`^ *${running.pid} T`, 'm').test(await states()));
    const isIsabelle = line => line.includes(project) && parseInt(line) !== running.pid;
    await until(async () => !(await states()).split('\n').some(isIsabelle));
    running.kill('SIGCONT');
    expect((await running).exitCode).toBe(2);
    expect(within('Many', readJson(json).theorems)).toHaveLength(FACTS);
  });

  test('a bad ROOT entry stops only its session', async () => {
    const project = writeTree(join(scratch, 'entries'), {
      ROOT: `session Sound in sound = Pure + theories Sound
        session No_File in none = Pure + theories Absent
        session No_Parent in orphan = Unknown + theories Orphan
        session Open in "open = Pure +`,
      ROOTS: 'absent\nmore',
      'more/ROOT': '(* open\nsession More = Pure + theories More',
      'more/More.thy': 'theory More imports Pure begin lemmas same = reflexive end',
      'sound/Sound.thy':
        'theory Sound imports Pure begin lemma same: "x \\<equiv> x" by (rule reflexive) end',
      'none/README': '',
      'orphan/Orphan.thy': 'theory Orphan imports Pure begin end',
    });
    const { exitCode, report } = await run('check', '-D', project);
    expect(exitCode).toBe(2);
    expect(verdictsOf(report.theorems)).toMatchObject({
      'Sound.same': 'verified',
      'More.same': 'verified',
    });
    expect(report.error).toMatch(/No_File cannot be built.*No_Parent cannot be built/);
    expect(report.error).toMatch(/a string is not closed.*ROOTS:1: .*comment or cartouche is not/);
  });

  test("quick_and_dirty allows the user's sorry and nothing else, and only while it is given", async () => {
    expect(gapsOf(all((await check('-o', 'quick_and_dirty', 'Dirty_Top')).report))).toEqual([
      'Top.left_open',
    ]);
    const { exitCode, stderr, report } = await check('Dirty_Top');
    expect([exitCode, gapsOf(all(report))]).toEqual([2, []]);
    expect(stderr).toContain('Cheating requires quick_and_dirty');
    expect(stderr).not.toContain('Built');
  });

  test("Java's archive of classes is kept, and a damaged one does no harm", async () => {
    const project = writeTree(join(scratch, 'archive'), { ROOT: 'session Empty = Pure +' });
    const { settings } = await inspectIsabelle();
    const isPossible = existsSync(
      join(settings.get('ISABELLE_JDK_HOME'), 'lib/server/classes.jsa'),
    );
    const archives = readdirSync(LIVE_CACHE)
      .filter(name => name.startsWith('isabelle-'))
      .flatMap(name =>
        readdirSync(join(LIVE_CACHE, name)).map(file => join(LIVE_CACHE, name, file)),
      )
      .filter(file => file.endsWith('.jsa'));
    expect(archives.length > 0).toBe(isPossible);
    const sound = archives.map(file => readFileSync(file));
    // Other tests' Java may have mapped the files, so each is replaced and not changed.
    const replace = (file, bytes) => {
      writeFileSync(`${file}.new`, bytes);
      renameSync(`${file}.new`, file);
    };
    archives.forEach((file, i) => replace(file, Buffer.from(sound[i]).fill(7, 1e6, 2e6)));
    const { exitCode, stderr } = await run('check', '-D', project);
    archives.forEach((file, i) => replace(file, sound[i]));
    expect([exitCode, stderr]).toEqual([0, expect.stringMatching(/^Built Empty [^\n]*$/)]);
  });

  test('the editor checks on top of a heap whose proofs are gone', async () => {
    const made = await isacheck(LIVE_CACHE, ['heap', 'FOL']);
    expect(made.exitCode).toBe(0);
    const env = { ISACHECK_CACHE: LIVE_CACHE, ISACHECK_DAEMON: join(scratch, 'daemon') };
    const draft = writeTree(join(scratch, 'draft'), {
      'Swap.thy':
        'theory Swap imports FOL Isacheck_FOL begin\nlemma swap: "A \\<and> B \\<longleftrightarrow> B \\<and> A" by auto\nend\n',
    });
    const daemon = await startDaemon(env);
    try {
      const editor = await Editor.start(
        env,
        { session: 'Isacheck-FOL' },
        made.stdout.split('\n').at(-1),
      );
      const said = await editor.run(draft, 'Swap').finally(() => editor.stop());
      expect(said).toMatchObject([
        { kind: 'writeln', text: 'isacheck: theory Draft.Swap: 1 verified' },
      ]);
    } finally {
      await daemon.stop();
    }
  });
});
