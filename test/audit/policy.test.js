import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Policy } from '../../dist/daemon/reliance/policy.js';
import { scratchDirectory } from '../support/cli.js';
import { StreamBuilder } from '../support/streams.js';
import { absP, appP, appt, ct, fun, fv, pAxm, pBound, pLemma, prop } from '../support/trees.js';
import { a, bool, CHOICE, HOL } from './hol.js';
import { auditor } from './support.js';

const { audit } = auditor();
const p = ct('T.p', prop);
const citing = lemma => ({ proof: pLemma(0), cites: [lemma] });

function withTheory() {
  const stream = new StreamBuilder();
  return [stream, stream.theory('T', [0], { constants: [['T.p', prop]], axioms: [['T.wish', p]] })];
}

test('the chain to a suspect is a shortest one, and leaves out anonymous lemmas', async () => {
  const [stream, theory] = withTheory();
  const through = (names, start) =>
    names.reduce((cited, name) => stream.lemma(theory, name, p, citing(cited)), start);
  const root = stream.lemma(theory, 'root', p, { proof: pAxm('T.wish') });
  const cites = [through(['far', 'farther'], root), through(['', '', '', 'near'], root)];
  stream.fact(theory, 'goal', p, { proof: appP(absP(p, pLemma(1)), pLemma(0)), cites });
  expect((await audit(stream)).theorems[0].problems).toMatchObject([
    { name: 'T.wish', statement: 'T.p', chain: ['goal', 'near', 'root'] },
  ]);
  expect(await audit(stream, { allow: ['T.wish'] })).toMatchObject({ passed: true });
  expect(await audit(stream, { allow: ['T.wish'], forbid: ['T.wish'] })).toMatchObject({
    passed: false,
  });
  expect(await audit(stream, { allow: ['oracle:T.wish'] })).toMatchObject({ passed: false });
});

test('a chain may be deeper than the stack', async () => {
  const [stream, theory] = withTheory();
  let last = stream.lemma(theory, 'root', p, { proof: pAxm('T.wish') });
  for (let i = 0; i < 12_000; i++) last = stream.lemma(theory, '', p, citing(last));
  stream.fact(theory, 'goal', p, citing(last));
  expect((await audit(stream)).theorems[0].problems[0].chain).toEqual(['goal', 'root']);
});

test.each([
  [{ oracle: 'T.solver' }, [], ['oracle']],
  [{ oracle: 'T.solver' }, ['oracle:T.solver'], ['axiom']],
  [{ oracle: 'T.solver' }, ['oracle:T.solver', 'T.wish'], []],
  [{ oracle: 'T.solver' }, ['sorry', 'T.solver'], ['oracle']],
  [{ oracle: 'Pure.skip_proof' }, ['sorry'], []],
  [{ missing: 'no proof was recorded' }, ['sorry'], ['unchecked']],
  [{ proof: absP(p, pBound(0)) }, ['sorry'], ['rejected']],
])('an oracle or a gap passes only if it is allowed (%#)', async (evidence, allow, expected) => {
  const [stream, theory] = withTheory();
  stream.fact(theory, 'goal', p, citing(stream.lemma(theory, 'step', p, evidence)));
  const {
    passed,
    theorems: [{ problems }],
  } = await audit(stream, { allow });
  expect(problems).toMatchObject(expected.map(kind => ({ kind, chain: ['goal', 'step'] })));
  expect(passed).toBe(expected.length === 0);
});

test('an allowed oracle does not cover an ill-formed statement', async () => {
  const [stream, theory] = withTheory();
  stream.fact(theory, 'goal', ct('T.undeclared', prop), { oracle: 'Pure.skip_proof' });
  expect(
    (await audit(stream, { allow: ['sorry'], names: ['goal'] })).theorems[0].problems,
  ).toMatchObject([{ kind: 'rejected' }]);
});

test('a trusted session has to be allowed', async () => {
  const [stream, theory] = withTheory();
  stream.messages.at(-1).session = 'Base';
  const assumed = stream.lemma(theory, 'step', p, { proof: pAxm('T.wish') });
  stream.fact(stream.theory('Own', [theory]), 'goal', p, citing(assumed));
  expect((await audit(stream, { trust: ['Base'] })).theorems[0].problems).toMatchObject([
    { kind: 'session', name: 'Base' },
  ]);
  expect(await audit(stream, { trust: ['Base'], allow: ['session:Base'] })).toMatchObject({
    passed: true,
  });
});

test.each([
  [[], true],
  [['infinity'], true],
  [['choice'], false],
  [['HOL'], false],
  [['Hilbert_Choice.someI'], false],
])('choice under another name, with %j forbidden', async (forbid, passed) => {
  const stream = new StreamBuilder();
  const theory = stream.theory('T', [stream.theory('HOL', [0], HOL)], {
    axioms: [['T.harmless', CHOICE]],
  });
  stream.fact(theory, 'goal', CHOICE, {
    proof: appt(pAxm('T.harmless', a), fv('?F', fun(a, bool)), fv('?s', a)),
  });
  expect(await audit(stream, { forbid })).toMatchObject({
    passed,
    warnings: [],
    theorems: [{ verdict: 'verified' }],
  });
});

test('a misspelt rule is an error or a warning', async () => {
  expect(() => new Policy({ forbid: ['choise'] })).toThrow('--forbid: "choise" is no rule');
  const [stream, theory] = withTheory();
  stream.fact(theory, 'goal', p, { proof: pAxm('T.wish') });
  expect((await audit(stream, { forbid: ['T.wihs'] })).warnings).toEqual([
    expect.stringContaining('T.wihs'),
  ]);
});

describe('a policy file', () => {
  const file = join(scratchDirectory(), 'policy.json');
  const read = bytes => {
    writeFileSync(file, bytes);
    return new Policy({ policy: file, forbid: ['classical'] });
  };
  const text = '{\r\n  "allow": ["T.wish", " sorry"],\r\n  "forbid": ["choice"]\r\n}\r\n';
  const encodings = saved => [
    [Buffer.from(saved)],
    [Buffer.from(saved, 'utf16le')],
    [Buffer.from(saved, 'utf16le').swap16()],
  ];

  test.each([text, `\ufeff${text}`].flatMap(encodings))('is read in encoding %#', bytes => {
    expect(read(bytes)).toEqual({
      allow: new Set(['axiom:T.wish', 'oracle:Pure.skip_proof']),
      forbid: new Set(['choice', 'classical']),
    });
  });

  test.each([
    ['', /not JSON/],
    ['{"forbids": []}', /forbids/],
    ['{"forbid": "choice"}', /at forbid/],
    ['{"forbid": ["choice"], "forbid": []}', /key twice/],
    [Buffer.from('{"allow": ["T.é"]}', 'latin1'), /save it as UTF-8/],
  ])('is refused with its fault %#', (bytes, message) => {
    expect(() => read(bytes)).toThrow(message);
  });
});
