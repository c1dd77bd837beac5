import { join } from 'node:path';
import { jest } from '@jest/globals';
import { execa } from 'execa';
import { findIsabelle } from '../../dist/daemon/isabelle/sessions/installation.js';
import { describeWithIsabelle, isacheck, LIVE_CACHE, scratchDirectory } from '../support/cli.js';
import { furnish, privateEnvironment, startDaemon, writeFiles } from './support.js';

jest.setTimeout(600_000);

const BY_BASE = 'lemma here: "y \\<equiv> y" by (rule base)';
const SESSIONS = {
  Base: [
    'Pure',
    'record_proofs = 2',
    'Isacheck',
    'lemma base: "x \\<equiv> x" by (rule reflexive) check_proof base',
  ],
  Child: ['Base', 'record_proofs = 2', 'Base.Base', BY_BASE],
  Old: [
    'Base',
    'record_proofs = 2',
    'IFOL Isacheck_FOL',
    'lemma old: "P(x) \\<longrightarrow> P(x)" by (rule impI)',
  ],
  Cheat: ['Base', 'record_proofs = 2, quick_and_dirty', 'Base.Base', 'lemma cheat: "PROP A" sorry'],
  Off: ['Base', 'record_proofs = 0', 'Base.Base', BY_BASE],
  Bare: ['Base', 'record_proofs = 0', 'Pure', 'lemma bare: "x \\<equiv> x" by (rule reflexive)'],
  Above: [
    'Bare',
    'record_proofs = 2',
    'Bare.Bare Isacheck',
    'lemma above: "y \\<equiv> y" by (rule bare)',
  ],
};

describeWithIsabelle("in the user's own build", () => {
  const directory = scratchDirectory();
  const project = join(directory, 'project');
  const env = privateEnvironment(directory);
  const run = (...args) => isacheck(env.ISACHECK_CACHE, args, { env });
  const build = (...sessions) =>
    execa(findIsabelle(), ['build', '-d', project, ...sessions], { env, reject: false, all: true });
  let daemon, first;

  beforeAll(async () => {
    for (const [name, [parent, options, imports, body]] of Object.entries(SESSIONS)) {
      writeFiles(join(project, name), {
        ROOT: `session ${name} = ${parent} + options [${options}] sessions FOL Isacheck theories ${name}`,
        [`${name}.thy`]: `theory ${name} imports ${imports} begin\n${body}\nend`,
      });
    }
    writeFiles(project, { ROOTS: Object.keys(SESSIONS).join('\n') });
    await furnish(env);
    daemon = await startDaemon(env);
    first = await build(...Object.keys(SESSIONS));
  });
  afterAll(() => daemon?.stop());

  test('good sessions pass, also on a heap that was saved with a connection in it', () => {
    expect(first.all).toMatch(/^Finished Base /m);
    expect(first.all).toMatch(/^Finished Child /m);
    expect(first.all).toMatch(/^isacheck: theory Child.Child: 1 verified$/m);
  });

  test('a logic that writes f(x) can import the hook', () => {
    expect(first.all).toMatch(/^Finished Old /m);
  });

  test('a failed check fails the build, at the line of the theorem', () => {
    expect(first.exitCode).toBe(1);
    expect(first.all).toContain('Unfinished session(s): Above, Cheat, Off\n');
    expect(first.all).toMatch(/oracle: Cheat.cheat \(line 2 of ".*Cheat.thy"\)/);
  });

  test('missing proofs fail it with advice', () => {
    expect(first.all).toMatch(/not recording proofs.\n.*record_proofs=2/);
    expect(first.all).toMatch(
      /Above.above.*no proof was recorded.*\n.*isacheck serve --trust SESSION/,
    );
  });

  test('--trust gets past a heap without proofs, and covers its ancestors', async () => {
    await daemon.stop();
    daemon = await startDaemon(env, '--trust', 'Bare', '-d', project);
    expect(await build('Above')).toMatchObject({
      exitCode: 0,
      all: expect.stringContaining('1 verified; assumed and not checked: session Pure, Base, Bare'),
    });
    expect((await daemon.stop()).stdout).toContain(
      'Assumed and not checked: session Pure, Base, Bare',
    );
  });

  test('isacheck check needs no daemon for a project that imports the hook', async () => {
    const args = ['check', '--workers', '1', '-d', project, 'Base'];
    expect(await isacheck(LIVE_CACHE, args, { env: { USER_HOME: env.USER_HOME } })).toMatchObject({
      exitCode: 0,
      stdout: expect.stringMatching(/\d+ verified/),
    });
  });

  test('doctor follows component add and remove, and both can be repeated', async () => {
    expect(await run('component', 'add')).toMatchObject({ exitCode: 0 });
    expect(await run('doctor')).toMatchObject({
      exitCode: 0,
      stdout: expect.stringMatching(/^ok +component registered/m),
    });
    expect((await run('component', 'remove')).stdout).toMatch(/^Removed/);
    expect(await run('component', 'remove')).toMatchObject({
      exitCode: 0,
      stdout: expect.stringContaining('has no isacheck component'),
    });
    expect((await run('doctor')).stdout).toMatch(/^note +component not registered/m);
  });
});
