import { explain } from '../dist/daemon/explain/explain.js';
import { reprovedOracles } from '../dist/daemon/blame/blame.js';
import { describeFailure } from '../dist/daemon/explain/wording.js';
import { Pool } from '../dist/daemon/pool/pool.js';
import { Turns } from '../dist/daemon/machine/turns.js';
import { sessionStream } from './support/sessions.js';
import { checkFrames, StreamBuilder } from './support/streams.js';
import {
  absP,
  appP,
  appt,
  ct,
  fv,
  imp,
  pAxm,
  pBound,
  pHyp,
  pLemma,
  prop,
} from './support/trees.js';

const pool = new Pool(1);
afterAll(() => pool.close());

const A = fv('?A', prop),
  B = fv('?B', prop);
const identity = { proof: absP(null, pBound(0)) };
const citing = lemma => ({ proof: appt(pLemma(0), null), cites: [lemma] });

test.each([
  ['rejected', { proof: pHyp(A) }],
  ['oracle', { oracle: 'Pure.skip_proof' }],
  ['unchecked', { missing: 'no proof was recorded' }],
])(
  'an anonymous box that is %s belongs to its fact, and taints those that cite the fact',
  async (verdict, evidence) => {
    const stream = new StreamBuilder();
    const box = stream.lemma(0, 'bad', A, citing(stream.lemma(0, '', A, evidence)));
    stream.fact(0, 'bad', A, citing(box));
    const middle = stream.lemma(0, 'middle', A, citing(box));
    stream.fact(0, 'last', B, citing(middle));
    stream.fact(0, 'good', imp(A, A), identity);
    const { verdicts, report } = await checkFrames(pool, stream.frames());
    expect(verdicts).toEqual({ bad: verdict, last: 'tainted', good: 'verified' });
    expect(report.theorems[1].chain).toEqual(['middle', 'bad']);
  },
);

test('a hypothesis passes only as part of the statement, and is then marked', async () => {
  const stream = new StreamBuilder();
  stream.fact(0, 'hidden', A, { proof: pHyp(A) });
  stream.fact(0, 'shown', A, { proof: pHyp(A) }, [A]);
  const { report } = await checkFrames(pool, stream.frames());
  expect(report.theorems).toMatchObject([
    { verdict: 'rejected' },
    { verdict: 'verified', conditional: true },
  ]);
});

test('a theorem that rests on a trusted session says so', async () => {
  const stream = new StreamBuilder();
  stream.messages[1].session = 'Base';
  const assumed = stream.lemma(0, 'base', imp(A, A), { missing: 'its session is trusted' });
  stream.fact(stream.theory('Own', [0]), 'own', imp(B, B), {
    proof: absP(null, appP(appt(pLemma(0), null), pBound(0))),
    cites: [assumed],
  });
  expect((await checkFrames(pool, stream.frames())).verdicts).toEqual({ own: 'tainted' });
  const { report } = await checkFrames(pool, stream.frames(), { trust: ['Base'] });
  expect(report.theorems).toMatchObject([
    { verdict: 'verified', assumed: ['Base'], reason: 'assuming session Base' },
  ]);
});

test('a stage of a theory that declares nothing sees its earlier stages, and not those of another edit', async () => {
  const stream = new StreamBuilder();
  const first = stream.theory('Edited', [0]);
  const bold = stream.theory('Edited', [first], { axioms: [['anything', A]] });
  const byAxiom = { proof: appt(pAxm('anything'), null) };
  const lemma = stream.lemma(stream.theory('Edited', [bold]), 'lemma', A, byAxiom);
  stream.fact(stream.theory('Edited', [bold]), 'after', B, citing(lemma));
  stream.fact(stream.theory('Edited', [first]), 'beside', B, citing(lemma));
  stream.fact(stream.theory('Edited', [first]), 'undeclared', B, byAxiom);
  expect((await checkFrames(pool, stream.frames())).verdicts).toEqual({
    after: 'verified',
    beside: 'rejected',
    undeclared: 'rejected',
  });
});

describe('a lemma of an equal theory that is no ancestor', () => {
  function twins(citesTwin) {
    const stream = new StreamBuilder();
    const [first, second] = [1, 2].map(() => stream.theory('T', [0], { axioms: [['ax', A]] }));
    const lemma = stream.lemma(first, 'all', A, { proof: appt(pAxm('ax'), null) });
    stream.fact(citesTwin ? second : first, 'goal', B, citing(lemma));
    return stream.frames();
  }

  test('cannot be cited, though the same proof is in the cache', async () => {
    const proofs = new Map();
    const cache = { get: key => proofs.get(key), put: (key, axioms) => proofs.set(key, axioms) };
    const primer = await checkFrames(pool, twins(false), { cache });
    const warm = await checkFrames(pool, twins(true), { cache });
    expect(warm.ledger.facts[0].entry.key).toBe(primer.ledger.facts[0].entry.key);
    expect([primer.verdicts.goal, warm.verdicts.goal]).toEqual(['verified', 'rejected']);
    expect(warm.report.theorems).toEqual((await checkFrames(pool, twins(true))).report.theorems);
  });
});

describe('trust', () => {
  const SORRY = { oracle: 'Pure.skip_proof' };

  async function verdictsOf(fillLibrary, fillOwn) {
    const library = sessionStream('Lib');
    const base = library.theory('Lib.Base', [0]);
    fillLibrary(library, base);
    const own = sessionStream('Own', library);
    fillOwn(own, base);
    const frames = [...library.frames(), ...own.frames()];
    return (await checkFrames(pool, frames, { trust: ['Lib'] })).verdicts;
  }

  test('does not cover what a later stream puts in a trusted theory or session', async () => {
    const verdicts = await verdictsOf(
      (library, base) => library.lemma(base, 'assumed', A, SORRY),
      (own, base) => {
        const top = own.theory('Own.Top', [base]);
        own.fact(top, 'honest', A, citing(0));
        own.fact(top, 'byLateLemma', A, citing(own.lemma(base, '', A, SORRY)));
        own.fact(base, 'lateFact', A, SORRY);
        own.fact(own.theory('Lib.Late', [base], { session: 'Lib' }), 'inLateTheory', A, SORRY);
      },
    );
    expect(verdicts).toEqual({
      honest: 'verified',
      byLateLemma: 'tainted',
      lateFact: 'oracle',
      inLateTheory: 'oracle',
    });
  });

  test('does not cover a statement about a constant that its theory lacks', async () => {
    const later = ct('Own.c', prop);
    const verdicts = await verdictsOf(
      (library, base) => library.lemma(base, 'early', later, SORRY),
      (own, base) => {
        const top = own.theory('Own.Top', [base], { constants: [['Own.c', prop]] });
        own.fact(top, 'goal', later, { proof: pLemma(0), cites: [0] });
      },
    );
    expect(verdicts).toEqual({ goal: 'tainted' });
  });
});

test('what came of proving the statement of an oracle is told with its theorem', async () => {
  const stream = new StreamBuilder();
  const attempt = (outcome, evidence) => {
    const lemma = stream.lemma(0, '', imp(A, A), evidence);
    stream.messages.at(-1).reproof = { oracle: 'eval', outcome, reason: 'see --flag' };
    return lemma;
  };
  const using = (...cites) => ({ ...identity, cites });
  const proved = stream.lemma(0, 'proved', imp(A, A), using(attempt('proved', identity)));
  const [abandoned, refuted] = ['abandoned', 'refuted'].map(outcome =>
    attempt(outcome, { oracle: 'eval' }),
  );
  stream.fact(0, 'proved', imp(A, A), using(proved));
  stream.fact(0, 'user', imp(A, A), using(proved));
  stream.fact(0, 'abandoned', imp(A, A), using(abandoned));
  stream.fact(0, 'refuted', imp(A, A), using(abandoned, refuted));
  const { ledger } = await checkFrames(pool, stream.frames());
  const entries = ledger.facts.map(({ entry }) => entry);
  expect(entries.map(reprovedOracles)).toEqual([['eval'], [], [], []]);
  expect(entries.slice(2).map(explain)).toEqual([
    { reason: 'it uses the oracle eval (see --flag)' },
    { reason: expect.stringContaining('FALSE, so a code setup is at fault'), refuted: true },
  ]);
});

test.each([
  [
    'implies-elim',
    'the terms unify',
    'a step does not give the statement that is needed in its place',
  ],
  [
    'assume',
    'the hypothesis is part of the statement',
    'the hypothesis is not part of the statement',
  ],
  ['wf-term', 'constant T.c is declared', 'constant T.c is not declared'],
  ['has-sort', 'the type has an arity for ord', 'the type has no arity for ord'],
  ['replay', 'pigs fly', 'it is not true that pigs fly'],
])('the failure of %s, that %s, is worded as what is wrong', (rule, condition, text) => {
  expect(describeFailure({ rule, condition })).toBe(`rule ${rule} fails: ${text}`);
});

test('a run that starts with one worker takes on another only for a backlog', async () => {
  const turns = new Turns(1, 2);
  const started = [];
  const take = (name, bytes) => turns.take(bytes).then(() => started.push(name));
  const taking = [take('first', 10), take('small', 10)];
  await new Promise(setImmediate);
  expect(started).toEqual(['first']);
  taking.push(take('large', 2 ** 22), take('last', 2 ** 22));
  await new Promise(setImmediate);
  expect(started).toEqual(['first', 'small']);
  turns.give();
  turns.give();
  await Promise.all(taking);
  expect(started).toEqual(['first', 'small', 'large', 'last']);
});
