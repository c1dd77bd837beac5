import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'node:zlib';
import { encodeRecording } from '../../dist/protocol/recording.js';
import { EXAMPLE_RECORDING, isacheck, ROOT, scratchDirectory } from '../support/cli.js';
import { sessionStream } from '../support/sessions.js';
import { StreamBuilder } from '../support/streams.js';
import {
  absP,
  app,
  appt,
  ct,
  fun,
  fv,
  imp,
  pAxm,
  pBound,
  pHyp,
  pLemma,
  prop,
  tv,
  ty,
} from '../support/trees.js';
import { BUILD_MILLISECONDS, builtChecker, describeWithChecker, HOL_CACHE } from './support.js';

const directory = scratchDirectory();
const cache = join(directory, 'cache');
const nat = ty('nat');
const A = fv('A', prop);
const falsity = ct('False', prop);
const TRIVIAL = { proof: absP(null, pBound(0)) };

function streamWith(declarations = {}) {
  const stream = new StreamBuilder();
  const { constants = [], ...rest } = declarations;
  stream.theory('T', [0], {
    types: [['nat', 0]],
    constants: [['False', prop], ...constants],
    ...rest,
  });
  return stream;
}

async function replay(source, ...flags) {
  const [recording, json] = ['test.rec', 'test.json'].map(name => join(directory, name));
  if (typeof source !== 'string') writeFileSync(recording, source.recording());
  const file = typeof source === 'string' ? source : recording;
  const run = await isacheck(cache, ['replay', file, '--json', json, ...flags]);
  const report = JSON.parse(readFileSync(json, 'utf8'));
  const certified = report.theorems.filter(theorem => theorem.certified).map(({ name }) => name);
  return { ...run, report, certified };
}

test('without Isabelle, --certify says that it needs one', async () => {
  const env = { PATH: '', ISABELLE_HOME: '' };
  const { exitCode, stderr } = await isacheck(cache, ['replay', '--certify', EXAMPLE_RECORDING], {
    env,
  });
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining('Isabelle was not found')]);
});

test('--certify is refused with --slurm', async () => {
  const { exitCode, stderr } = await isacheck(cache, ['check', '--certify', '--slurm', 'FOL']);
  expect([exitCode, stderr]).toEqual([
    2,
    expect.stringContaining('--slurm cannot go with --certify'),
  ]);
});

describeWithChecker('check --certify', () => {
  test(
    "gives no certificate to the proof of False that Isabelle's kernel accepts",
    async () => {
      const json = join(directory, 'check.json');
      const project = join(ROOT, 'examples/kernel-bug');
      const flags = ['--certify', '--scope', 'selected', '--json', json];
      const { exitCode } = await isacheck(HOL_CACHE, ['check', '-D', project, ...flags]);
      const { theorems } = JSON.parse(readFileSync(json, 'utf8'));
      const uncertified = theorems.filter(({ certified }) => !certified).map(({ name }) => name);
      expect(exitCode).toBe(1);
      expect(uncertified.sort()).toEqual(['Kernel_Bug.absurd', 'Kernel_Bug.nothing_holds']);
      expect(theorems.length).toBeGreaterThan(uncertified.length);
    },
    BUILD_MILLISECONDS,
  );
});

describeWithChecker('replay --certify', () => {
  beforeAll(async () => {
    await builtChecker();
    cpSync(join(HOL_CACHE, 'verified'), join(cache, 'verified'), { recursive: true });
  }, BUILD_MILLISECONDS);

  test('takes no cached proof for a certificate, and keeps its own', async () => {
    const plain = await replay(EXAMPLE_RECORDING);
    const { verified } = plain.report.summary;
    expect(verified).toBeGreaterThan(0);
    expect(JSON.stringify(plain.report)).not.toContain('certified');

    const page = join(directory, 'page.html');
    const first = await replay(EXAMPLE_RECORDING, '--certify', '--html', page);
    expect(first.exitCode).toBe(plain.exitCode);
    expect(first.certified).toHaveLength(verified);
    expect(first.report.summary).toEqual({ ...plain.report.summary, certified: verified });
    expect(first.report.statistics).toMatchObject({ cachedProofs: 0, outOfFuel: 0 });
    expect(first.stdout).toContain(`${verified} verified (${verified} certified)`);
    const [, archive] = /application\/gzip">([^<]*)/.exec(readFileSync(page, 'utf8'));
    const { snapshot } = JSON.parse(unzipSync(Buffer.from(archive, 'base64')));
    const shown = snapshot.theorems.filter(({ certified, unnamed }) => certified && !unnamed);
    expect([snapshot.certifies, shown.length]).toEqual([true, verified]);

    const second = await replay(EXAMPLE_RECORDING, '--certify');
    expect(second.certified).toEqual(first.certified);
    expect(second.report.statistics.steps).toBe(0);
    expect((await replay(EXAMPLE_RECORDING)).certified).toEqual([]);
  });

  test('certifies nothing that rests on a bad proof, an oracle or an assumed session', async () => {
    const stream = streamWith();
    const cite = lemma => ({ proof: pLemma(0), cites: [lemma] });
    stream.fact(1, 'honest', imp(fv('ä%', prop), fv('ä%', prop)), TRIVIAL);
    stream.fact(1, 'conditional', A, { proof: pHyp(A) }, [A]);
    stream.fact(1, 'bad', falsity, TRIVIAL);
    stream.fact(1, 'on_bad', falsity, cite(stream.lemma(1, 'l1', falsity, TRIVIAL)));
    stream.fact(1, 'on_oracle', falsity, cite(stream.lemma(1, 'l2', falsity, { oracle: 'o' })));
    const illFormed = stream.lemma(1, 'l3', ct('undeclared', prop), TRIVIAL);
    stream.fact(1, 'on_ill_formed', imp(A, A), { ...TRIVIAL, cites: [illFormed] });
    const { exitCode, certified } = await replay(stream, '--certify');
    expect([exitCode, certified]).toEqual([1, ['honest', 'conditional']]);

    const library = sessionStream('Library');
    library.theory('L', [0], { constants: [['False', prop]] });
    const assumed = library.lemma(1, 'assumed', falsity, TRIVIAL);
    const project = sessionStream('Project', library);
    project.fact(project.theory('P', [1]), 'on_assumed', falsity, cite(assumed));
    const both = { recording: () => encodeRecording([...library.frames(), ...project.frames()]) };
    const trusting = await replay(both, '--certify', '--trust', 'Library');
    expect(trusting.exitCode).toBe(0);
    expect(trusting.report.summary).toMatchObject({ verified: 1, certified: 0 });
  });

  test('counts a proof on which the fuel runs out, and goes on', async () => {
    const stream = streamWith({ constants: [['both', fun(prop, prop, prop)]] });
    let huge = falsity;
    for (let i = 0; i < 60; i++) huge = app(ct('both', fun(prop, prop, prop)), huge, huge);
    stream.fact(1, 'before', imp(A, A), TRIVIAL);
    stream.fact(1, 'huge', imp(huge, huge), TRIVIAL);
    stream.fact(1, 'after', imp(falsity, falsity), TRIVIAL);
    const run = await replay(stream, '--certify', '--no-cache', '--proof-timeout', '5');
    expect([run.exitCode, run.certified]).toEqual([0, ['before', 'after']]);
    expect(run.report.statistics.outOfFuel).toBe(1);
    expect(run.stdout).toContain('ran out of fuel: 1');
    expect(run.stdout).toContain('3 verified (2 certified)');
  });

  test('fails if the checkers disagree', async () => {
    // In the paper's logic, equal types for 'a and 'b would make one variable of the two.
    const [a, b] = [tv("'a"), tv("'b")];
    const related = (S, T, x, y) => app(ct('R', fun(S, T, prop)), x, y);
    const [x, y] = [fv('x', nat), fv('y', nat)];
    const stream = streamWith({
      constants: [['R', fun(a, b, prop)]],
      axioms: [['twins', related(a, b, fv('x', a), fv('x', b))]],
    });
    stream.fact(1, 'apart', related(nat, nat, x, y), {
      proof: appt(pAxm('twins', nat, nat), x, y),
    });
    const { exitCode, stderr, report, certified } = await replay(stream, '--certify');
    expect([exitCode, certified, report.theorems[0].verdict]).toEqual([2, [], 'unchecked']);
    expect(stderr).toContain('disagree on 1 of the proofs, first on apart');
  });
});
