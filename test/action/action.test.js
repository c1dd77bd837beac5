import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { machine } from 'node:os';
import { join } from 'node:path';
import { execa, execaSync } from 'execa';
import { dump } from 'js-yaml';
import { isacheck, ROOT, scratchDirectory } from '../support/cli.js';
import { writeTree } from '../support/files.js';
import { A } from '../support/samples.js';
import { StreamBuilder } from '../support/streams.js';
import { appt, pAxm, pLemma } from '../support/trees.js';
import { ACTION, readYaml, Runner, serve } from './steps.js';

const WORKFLOW = '.github/workflows/releases.yml';
const { live } = readYaml(WORKFLOW).jobs;
const scratch = scratchDirectory();
let count = 0;
const fresh = () => join(scratch, `temp ${count++}`);

const fileOf = release => `${release}_linux${machine() === 'aarch64' ? '_arm' : ''}.tar.gz`;
const urlOf = release => `/website-${release}/dist/${fileOf(release)}`;

/** It has an empty file in the place of the program. */
function archiveOf(release) {
  const directory = writeTree(fresh(), { [`${release}/bin/isabelle`]: '' });
  chmodSync(join(directory, release, 'bin/isabelle'), 0o755);
  execaSync('tar', ['-czf', 'archive', release], { cwd: directory });
  return join(directory, 'archive');
}

describe('the steps', () => {
  const files = {
    ...Object.fromEntries(live.strategy.matrix.release.map(name => [urlOf(name), archiveOf(name)])),
    [`/dist/${fileOf('Isabelle2027')}`]: archiveOf('Isabelle2027'),
    [urlOf('Isabelle2028')]: join(ROOT, 'LICENSE'),
  };
  let server;
  beforeAll(async () => (server = await serve(files)));
  afterAll(() => server.close());

  function runner(inputs) {
    const given = Object.entries({ release: 'Isabelle2024', ...inputs });
    const context = Object.fromEntries(given.map(([name, value]) => [`inputs.${name}`, value]));
    return new Runner(fresh(), server.site, context);
  }

  test.each(live.strategy.matrix.release)('of the workflow put %s on PATH', async release => {
    const job = new Runner(fresh(), server.site, { 'matrix.release': release }, live.steps);
    expect((await job.run('install')).exitCode).toBe(0);
    const found = await execa('sh', ['-c', 'command -v isabelle'], { env: { PATH: job.path } });
    expect(found.stdout).toBe(join(job.temp, 'isabelle', release, 'bin/isabelle'));
  });

  test('fetch an archive once, and check its digest every time', async () => {
    const bytes = readFileSync(files[urlOf('Isabelle2024')]);
    const job = runner({ sha256: createHash('sha256').update(bytes).digest('hex') });
    server.requests.length = 0;
    expect((await job.run('install')).exitCode).toBe(0);
    expect((await job.run('install')).exitCode).toBe(0);
    job.context['inputs.sha256'] = '0'.repeat(64);
    expect((await job.run('install')).stdout).toMatch(/^::error .*, and not 0{64}/m);
    expect(server.requests).toEqual([urlOf('Isabelle2024')]);
    expect(readdirSync(join(job.temp, 'isabelle'), { recursive: true })).toEqual(['archives']);
  });

  test('find the current release in dist', async () => {
    expect((await runner({ release: 'Isabelle2027' }).run('install')).exitCode).toBe(0);
  });

  test.each([
    ['install', { release: 'Isabelle2029' }, 'could not be fetched'],
    ['install', { release: 'Isabelle2028' }, 'is no archive of Isabelle2028'],
    ['install', { release: '2024' }, 'must name a release'],
    ['install', { release: 'Isabelle2024\n../x' }, 'must name a release'],
    ['install', { sha256: 'abc' }, '64 hexadecimal digits'],
    ['check', { audit: 'yes' }, 'true or false'],
    ['check', { arguments: '--json=mine.json' }, 'writes the JSON reports itself'],
    ['check', { arguments: '--help' }, 'has checked nothing'],
  ])('%s refuses %j', async (step, inputs, message) => {
    const { exitCode, stdout } = await runner(inputs).run(step);
    expect(stdout).toMatch(new RegExp(`^::error title=isacheck::.*${message}`, 'm'));
    expect(exitCode).toBe(2);
  });

  test("pass inputs on as text, and keep the run's output from the runner", async () => {
    const argument = '--$(touch made) "x" *';
    const job = runner({ arguments: `\n  --strict\r\n${argument}\n` });
    const { exitCode, stdout } = await job.run('check', job.temp);
    const [, token, output, rest] = /^::stop-commands::(\S+)\n(.*)\n::\1::\n(.*)$/s.exec(stdout);
    expect(token).toHaveLength(36);
    expect(output).toContain(`unknown option '${argument}'`);
    expect(rest).toMatch(/^::error title=isacheck::/);
    expect([exitCode, existsSync(join(job.temp, 'made'))]).toEqual([2, false]);
  });

  test("keep builds in the cache, and none of a cancelled run's claims", async () => {
    const job = runner();
    const parts = ['locks/a', 'runs/b', 'sessions/c'].map(path => [`isabelle-1/${path}`, '']);
    const cache = writeTree(join(job.temp, 'isacheck-cache'), Object.fromEntries(parts));
    await job.run('tidy');
    expect(readdirSync(join(cache, 'isabelle-1'))).toEqual(['sessions']);
  });

  test('have no expression in their shell text', () => {
    const texts = [...ACTION.runs.steps, ...live.steps].flatMap(({ run }) => run ?? []);
    expect(texts.filter(text => text.includes('${{'))).toEqual([]);
  });
});

describe('annotations', () => {
  const [recording, report, audit] = ['rec', 'report', 'audit'].map(name => join(scratch, name));
  const run = (...args) => isacheck(scratch, [...args, recording, '--no-cache', '--workers', '1']);
  const annotate = async (...files) => {
    const program = join(ROOT, 'dist/scripts/action/annotate.js');
    return (await execa(process.execPath, [program, ...files])).stdout.split('\n');
  };
  const heads = lines => lines.map(line => line.split('::')[1]);

  beforeAll(async () => {
    const stream = new StreamBuilder();
    stream.fact(stream.theory('S.Far', [0]), 'Far.far', A, { oracle: 'Far.solver' });
    Object.assign(stream.messages.at(-1), { file: '/library/Far.thy', line: 5 });
    const theory = stream.theory('S.T', [0], { axioms: [['T.ax', A]] });
    const fact = (name, line, evidence) => {
      stream.fact(theory, name, A, evidence);
      Object.assign(stream.messages.at(-1), { file: 'a,b: 100%/T.thy', line });
    };
    const cites = [stream.lemma(theory, 'T.lemma', A, { oracle: 'Pure.skip_proof' })];
    fact('T.user', 2, { proof: appt(pLemma(0), null), cites });
    fact('T.gap\n::notice::x', 3, { oracle: 'Pure.skip_proof' });
    fact('T.assumed', 4, { proof: appt(pAxm('T.ax'), null) });
    writeFileSync(recording, stream.recording());
    await run('replay', '--json', report);
    await run('audit', '--json', audit, '--allow', 'oracle:Far.solver');
  });

  const FILE = 'file=a%2Cb%3A 100%25/T.thy';

  test("stand on their lines, causes first, with users' text escaped", async () => {
    const lines = await annotate(report);
    expect(heads(lines)).toEqual([
      'error title=oracle%3A Far.far',
      `error ${FILE},line=3,title=oracle%3A T.gap\\u{a}%3A%3Anotice%3A%3Ax`,
      `error ${FILE},line=2,title=tainted%3A T.user`,
    ]);
    expect(lines[0]).toContain('::/library/Far.thy:5%0A');
  });

  test('follow the audit, which fails an axiom and may allow an oracle', async () => {
    const lines = await annotate(report, audit);
    expect(lines.find(line => line.includes('line=4'))).toContain('T.assumed::axiom T.ax');
    expect(lines.map(line => /line=(\d)/.exec(line)?.[1]).sort()).toEqual(['2', '3', '4']);
  });

  test('name the line at which a theory failed', async () => {
    const failure = { theory: 'S.U', reason: 'Undefined fact', file: 'U.thy', line: 9 };
    const failed = { complete: false, error: 'not built', theorems: [], notBuilt: [failure] };
    const file = fresh();
    writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(report)), ...failed }));
    expect(await annotate(file)).toEqual([
      '::error file=U.thy,line=9,title=not built%3A S.U::Undefined fact',
      '::error title=isacheck::not built',
    ]);
  });
});

const LINTERS = ['actionlint', 'shellcheck'];
const hasLinters = LINTERS.every(name => !execaSync(name, ['--version'], { reject: false }).failed);
if (!hasLinters) process.stderr.write(`Skipped, for want of ${LINTERS.join(' or ')}: their test\n`);

(hasLinters ? test : test.skip)('actionlint and shellcheck find nothing', async () => {
  // actionlint reads only workflows, so the action's steps become one.
  const inputs = Object.keys(ACTION.inputs).map(name => [name, { type: 'string' }]);
  const outputs = Object.entries(ACTION.outputs).map(([name, { value }]) => [name, value]);
  const job = { 'runs-on': 'ubuntu-24.04', outputs: Object.fromEntries(outputs) };
  const wrapped = dump({
    on: { workflow_call: { inputs: Object.fromEntries(inputs) } },
    jobs: { action: { ...job, steps: ACTION.runs.steps } },
  });
  const scripts = ['check.sh', 'install-isabelle.sh'].map(name => `scripts/action/${name}`);
  const options = { cwd: ROOT, reject: false, all: true };
  const results = await Promise.all([
    execa('actionlint', [WORKFLOW], options),
    execa('actionlint', ['-'], { ...options, input: wrapped }),
    execa('shellcheck', scripts, options),
  ]);
  expect(results.map(({ all, exitCode }) => [all, exitCode])).toEqual(Array(3).fill(['', 0]));
});
