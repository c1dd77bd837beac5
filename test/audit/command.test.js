import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  describeWithIsabelle,
  isacheck,
  LIVE_CACHE,
  ROOT,
  scratchDirectory,
} from '../support/cli.js';
import { StreamBuilder } from '../support/streams.js';
import { absP, ct, fv, imp, pAxm, pBound, prop } from '../support/trees.js';

const directory = scratchDirectory();
const at = name => join(directory, name);
const run = (...args) => isacheck(at('cache'), [...args, '--workers', '1'], { cwd: directory });
const readJson = name => JSON.parse(readFileSync(at(name), 'utf8'));
const MINUTES = 300_000;

beforeAll(() => {
  const stream = new StreamBuilder();
  const A = fv('?A', prop);
  const p = ct('T.p', prop);
  const theory = stream.theory('Test.T', [0], {
    constants: [['T.p', prop]],
    axioms: [['T.wish\x1b[2K', p]],
  });
  stream.fact(theory, 'T.good', imp(A, A), { proof: absP(null, pBound(0)) });
  stream.fact(theory, 'T.bad', p, { proof: pAxm('T.wish\x1b[2K') });
  writeFileSync(at('small.rec'), stream.recording());
  writeFileSync(at('cut.rec'), stream.recording().subarray(0, -9));
});

test(
  'a theorem that passes is printed with its proof',
  async () => {
    const { exitCode, stdout } = await run('audit', 'small.rec', 'T.good', '--proof');
    expect(exitCode).toBe(0);
    expect(
      stdout
        .split('\n')
        .slice(0, -1)
        .map(line => line.trim()),
    ).toEqual([
      'pass T.good (verified) at Test.thy:1',
      'A ⟹ A  for A :: prop',
      'libraries: none; the proof uses 0 standard axioms and 0 definitions',
      'proof:',
      'the theorem:',
      '1. ?A   [assumption until 2]',
      '2. ?A ⟹ ?A   [⟹-intro 1]',
    ]);
  },
  MINUTES,
);

test(
  'one theorem that fails gives status 1, also from the cache',
  async () => {
    const { exitCode, stdout } = await run('audit', 'small.rec', '--json', 'audit.json');
    expect(exitCode).toBe(1);
    expect(stdout).toContain('✗ axiom T.wish\\u{1b}[2K: ');
    expect(readJson('audit.json')).toMatchObject({
      complete: true,
      passed: false,
      summary: { passed: 1, failed: 1 },
      axioms: [{ kind: 'plain' }],
    });
  },
  MINUTES,
);

test.each([
  [['cut.rec', 'T.good'], /cut off/],
  [['small.rec', 'good'], /no theorem or theory good: did you mean T\.good\?/],
  [['small.rec', '--policy', 'absent.json'], /absent\.json cannot be read/],
  [['small.rec', '--against', 'cut.rec'], /cut\.rec: .*cut off/],
])(
  'audit %j gives status 2, and leaves no old report',
  async (args, message) => {
    writeFileSync(at('old.json'), '{"passed": true}');
    expect(await run('audit', ...args, '--json', 'old.json')).toMatchObject({
      exitCode: 2,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
    expect(readJson('old.json')).toMatchObject({ complete: false, passed: false });
  },
  MINUTES,
);

describeWithIsabelle('with Isabelle', () => {
  const run = (...args) => isacheck(LIVE_CACHE, [...args, '--workers', '1'], { cwd: directory });

  test(
    'check --audit sees through notation, and fails a theorem that check verifies',
    async () => {
      mkdirSync(at('project'));
      writeFileSync(at('project/ROOT'), 'session Tricks = Pure + theories Tricks\n');
      writeFileSync(
        at('project/Tricks.thy'),
        String.raw`theory Tricks imports Pure begin
      definition fine :: "prop" ("CONTRADICTION") where "CONTRADICTION \<equiv> (\<And>A. PROP A \<Longrightarrow> PROP A)"
      lemma disguised: "CONTRADICTION" unfolding fine_def .
      axiomatization where reflexive: "PROP A"
      lemma borrowed: "PROP B" by (rule reflexive)
      end`,
      );
      const { exitCode, stdout } = await run(
        'check',
        '-D',
        'project',
        '--audit',
        '--audit-json',
        'tricks.json',
      );
      expect(stdout).toMatch(/^\d+ verified$/m);
      expect(exitCode).toBe(1);
      const { theorems } = readJson('tricks.json');
      expect(theorems.find(({ name }) => name === 'Tricks.disguised')).toMatchObject({
        passed: true,
        statement: 'Tricks.fine',
      });
      expect(theorems.filter(({ passed }) => !passed).map(({ name }) => name)).toEqual([
        'Tricks.reflexive',
        'Tricks.borrowed',
      ]);
    },
    MINUTES,
  );

  const cases = join(ROOT, '../shared/cases');
  (existsSync(cases) ? test : test.skip)(
    'the theorems of Assumed',
    async () => {
      await run('check', '-D', cases, '--record', 'cases.rec');
      const audit = name => run('audit', 'cases.rec', `Assumed.${name}`);
      expect(await audit('uses_axiom')).toMatchObject({
        exitCode: 1,
        stdout: expect.stringContaining('✗ axiom Assumed.wishful'),
      });
      expect(await audit('uses_cycle')).toMatchObject({
        exitCode: 1,
        stdout: expect.stringContaining('cycle Assumed.echo → Assumed.liar → Assumed.echo'),
      });
      expect(await audit('honest')).toMatchObject({ exitCode: 0 });
      expect((await audit('needs_empty_class')).stdout).toMatch(
        /False {2}\[if there is a type '\w+ :: impossible\]/,
      );
    },
    MINUTES,
  );
});
