// A theorem that follows from a theory's own axioms is verified, and every report names them.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Pool } from '../../dist/daemon/pool/pool.js';
import { citing, IDENTITY, theorem, TRIVIAL } from '../dashboard/support.js';
import { isacheck, scratchDirectory } from '../support/cli.js';
import { readJson } from '../support/files.js';
import { checkFrames, StreamBuilder } from '../support/streams.js';
import { ct, eq, imp, pAxm, pLemma, prop } from '../support/trees.js';

const pool = new Pool(1);
afterAll(() => pool.close());
const directory = scratchDirectory();

const [c, d] = ['T.c', 'T.d'].map(name => ct(name, prop));
const constants = ['T.c', 'T.d'].map(name => [name, prop]);
const copyOf = lemma => ({ proof: pLemma(0), cites: [lemma] });
const axiomsOf = ({ theorems }) =>
  Object.fromEntries(theorems.map(({ name, plainAxioms }) => [name, plainAxioms]));

test('replay names them in every report, from the cache too, and passes', async () => {
  const stream = new StreamBuilder();
  const definition = eq(prop, d, imp(c, c));
  const axioms = Object.entries({ 'T.holds': c, 'T.unused': imp(c, c), 'T.d_def': definition });
  const theory = stream.theory('T', [0], { constants, axioms });
  const box = stream.lemma(theory, '', c, { proof: pAxm('T.holds') });
  stream.fact(stream.theory('U', [theory]), 'U.far', c, copyOf(box));
  stream.fact(theory, 'T.defined', definition, { proof: pAxm('T.d_def') });
  theorem(
    stream,
    theory,
    'T.again',
    TRIVIAL,
    citing(theorem(stream, theory, 'T.innocent', TRIVIAL, IDENTITY)),
  );
  writeFileSync(join(directory, 'own.rec'), stream.recording());

  const args = [
    'replay',
    'own.rec',
    '--workers=1',
    '--json=a.json',
    '--junit=a.xml',
    '--html=a.html',
  ];
  for (const cachedProofs of [0, 7]) {
    const { exitCode, stdout } = await isacheck(directory, args, { cwd: directory });
    const report = readJson(join(directory, 'a.json'));
    expect([exitCode, report.statistics.cachedProofs]).toEqual([0, cachedProofs]);
    expect(axiomsOf(report)).toEqual({ 'U.far': ['T.holds'] });
    expect(stdout.split('\n')).toEqual([
      'Test.thy:1: note: U.far: it rests on the plain axiom T.holds',
      expect.stringMatching(/^1 theorem rests on the plain axiom T\.holds\. .*--audit/),
      '4 verified',
    ]);
    for (const file of ['a.xml', 'a.html'])
      expect(readFileSync(join(directory, file), 'utf8')).toMatch(/axiom T\.holds\. .*--audit/);
  }
});

test('a definition is plain only where it meets another of the same constant', async () => {
  const stream = new StreamBuilder();
  const base = stream.theory('T', [0], { constants });
  const [one, other] = [eq(prop, d, c), eq(prop, d, imp(c, c))];
  const left = stream.theory('Left', [base], { axioms: [['Left.d_def', one]] });
  const right = stream.theory('Right', [base], { axioms: [['Right.d_def', other]] });
  const box = stream.lemma(left, '', one, { proof: pAxm('Left.d_def') });
  stream.fact(left, 'Left.apart', one, copyOf(box));
  stream.fact(stream.theory('Both', [left, right]), 'Both.merged', one, copyOf(box));
  const { report } = await checkFrames(pool, stream.frames());
  expect(axiomsOf(report)).toEqual({ 'Both.merged': ['Left.d_def'] });
});
