import { join } from 'node:path';
import { jest } from '@jest/globals';
import { describeWithIsabelle, scratchDirectory } from '../support/cli.js';
import { Editor, furnish, privateEnvironment, startDaemon, writeFiles } from './support.js';

jest.setTimeout(600_000);

const GOOD = 'lemma good: "PROP A \\<Longrightarrow> PROP A" .';
const said = (kind, line, pattern) => ({ kind, line, text: expect.stringMatching(pattern) });

describeWithIsabelle('in an editor', () => {
  const directory = scratchDirectory();
  const env = privateEnvironment(directory);
  let daemon, editor;

  /** The first of the lines is line 2. */
  function run(name, ...lines) {
    writeFiles(join(directory, 'theories'), {
      [`${name}.thy`]: [`theory ${name} imports Isacheck begin`, ...lines, 'end'].join('\n'),
    });
    return editor.run(join(directory, 'theories'), name);
  }

  beforeAll(async () => {
    await furnish(env);
    editor = await Editor.start(env, {
      session: 'Pure',
      options: ['record_proofs=2', 'threads=2', 'headless_consolidate_delay=0.1'],
    });
  });
  afterAll(() => Promise.all([daemon?.stop(), editor?.stop()]));

  test('without a daemon, the messages say how to start one', async () => {
    expect(await run('Absent', GOOD, 'check_proof good')).toEqual([
      said('error', 3, /isacheck serve/),
      said('error', 4, /isacheck serve/),
    ]);
  });

  test('verdicts appear at check_proof and at the end, and an edit replaces them', async () => {
    daemon = await startDaemon(env);
    const text = proof => [
      GOOD,
      `lemma base: "x \\<equiv> x" ${proof}`,
      'lemma top: "y \\<equiv> y" by (rule base)',
      'check_proof good top',
    ];
    expect(await run('Edited', ...text('sorry'))).toEqual([
      said('writeln', 5, /^isacheck: verified: Edited.good$/),
      said('error', 5, /^isacheck: tainted: Edited.top.*rests on Edited.base/),
      said('error', 6, /1 verified, 1 oracle, 1 tainted\nisacheck: oracle: Edited.base.*sorry/),
    ]);
    expect(await run('Edited', ...text('by (rule reflexive)'))).toEqual([
      said('writeln', 5, /verified: Edited.good$/),
      said('writeln', 5, /verified: Edited.top$/),
      said('writeln', 6, /: 3 verified$/),
    ]);
  });

  test('a theorem without a name is checked too', async () => {
    expect(
      await run('Unnamed', 'lemma "x \\<equiv> x"\n  by (rule reflexive)', 'lemma "PROP A" sorry'),
    ).toEqual([said('error', 5, /1 verified, 1 oracle\nisacheck: oracle: Unnamed.<line 4>/)]);
  });

  test('check_proof takes lists, facts of ancestors and local facts, and never hides a hypothesis', async () => {
    expect(
      await run(
        'Forms',
        'lemmas both = reflexive symmetric',
        'check_proof both(2) conjunctionI',
        'check_proof absent',
        'notepad begin assume h: "PROP False" check_proof h end',
      ),
    ).toEqual([
      said('writeln', 3, /verified: Forms.both\(2\)$/),
      said('writeln', 3, /verified: Pure.conjunctionI$/),
      said('error', 4, /Undefined fact/),
      said('writeln', 5, /verified: local.h \(under its hypotheses\)$/),
      said('writeln', 6, /2 verified$/),
    ]);
  });

  test('each kind of declaration between two checks reaches the daemon', async () => {
    const checked = (declaration, name, statement, rule) =>
      `${declaration} lemma ${name}: "${statement}" by (rule ${rule}) check_proof ${name}`;
    const messages = await run(
      'Stages',
      `${GOOD} check_proof good`,
      checked('typedecl t', 'type', '(x::t) \\<equiv> x', 'reflexive'),
      checked('consts c :: t', 'constant', 'c \\<equiv> c', 'reflexive'),
      checked('axiomatization where only: "x \\<equiv> c"', 'axiom', 'y \\<equiv> c', 'only'),
      checked('class k', 'sort', "(x::'a::k) \\<equiv> x", 'reflexive'),
      checked('instance t :: k by intro_classes', 'arity', 'c \\<equiv> c', 'sort'),
    );
    expect(messages).toEqual([2, 3, 4, 5, 6, 7, 8].map(line => said('writeln', line, /verified/)));
  });

  test('interrupts at any moment leave the stream whole', async () => {
    const interrupted = `ML \\<open>
      fun check thy = Isacheck_Live.check {export = {seconds = 600, megabytes = 2048}, reprove = {seconds = 5, megabytes = 1024}} (map (pair thy) (Isacheck_Export.facts_of thy));
      val outcomes = map (fn ms => can (Timeout.apply_physical (Time.fromMilliseconds ms) check) (Theory.get_pure ())) (1 upto 25);
      val _ = writeln ("isacheck was interrupted: " ^ Bool.toString (exists not outcomes))\\<close>`.replaceAll(
      '\n',
      ' ',
    );
    expect(await run('Interrupted', interrupted, GOOD)).toEqual([
      said('writeln', 2, /true$/),
      said('writeln', 4, /: 1 verified$/),
    ]);
  });

  test('a stopped daemon is given up on, and used again once it goes on', async () => {
    daemon.signal('SIGSTOP');
    expect(await run('Stopped', GOOD)).toEqual([
      said('error', 3, /does not answer.\nResume or restart/),
    ]);
    daemon.signal('SIGCONT');
    expect(await run('Resumed', GOOD)).toEqual([said('writeln', 3, /: 1 verified$/)]);
  });

  test('a restart goes unnoticed, and what the daemon trusts is said', async () => {
    await daemon.stop('SIGKILL');
    daemon = await startDaemon(env, '--trust', 'Pure');
    expect(
      await run('Trusting', 'lemmas both = conjunctionI', 'check_proof both conjunctionI'),
    ).toEqual([
      said('writeln', 3, /verified: Trusting.both: assuming session Pure$/),
      said('writeln', 3, /assumed: Pure.conjunctionI: session Pure is trusted$/),
      said('writeln', 4, /1 verified; assumed and not checked: session Pure$/),
    ]);
  });

  test('a killed daemon is an error that says what to do', async () => {
    await daemon.stop('SIGKILL');
    expect(await run('Killed', GOOD)).toEqual([
      said('error', 3, /cannot be reached.*\nStart it with "isacheck serve"/),
    ]);
  });
});
