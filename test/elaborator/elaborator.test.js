import { Pool } from '../../dist/daemon/pool/pool.js';
import { A, a, B, falsity, holds, LOGIC, nat, P, R, seq, x, y, zero } from '../kernel/logic.js';
import { checkFrames, StreamBuilder } from '../support/streams.js';
import {
  abs,
  absP,
  abst,
  all,
  app,
  appP,
  appt,
  bv,
  ct,
  eq,
  fun,
  fv,
  imp,
  ofClass,
  pAxm,
  pBound,
  pClass,
  pHyp,
  pLemma,
  prop,
  ty,
} from '../support/trees.js';

const pool = new Pool(1);
afterAll(() => pool.close());

const _ = null;
const Q = fv('?Q', fun(a, prop)),
  [s, t] = ['?s', '?t'].map(text => fv(text, a)),
  N = fv('?N', fun(nat, prop));
const succ = term => app(ct('succ', fun(nat, nat)), term);
const THEORY = {
  ...LOGIC,
  constants: [...LOGIC.constants, ['succ', fun(nat, nat)]],
  axioms: [
    ...LOGIC.axioms,
    ...Object.entries({
      subst: imp(eq(a, s, t), app(Q, s), app(Q, t)),
      spec: imp(all(a, app(Q, bv(0))), app(Q, t)),
      induct: imp(app(N, zero), all(nat, imp(app(N, bv(0)), app(N, succ(bv(0))))), app(N, x)),
      R_trans: imp(R(x, y), R(y, fv('z', nat)), R(x, fv('z', nat))),
      P_succ: imp(P(x), P(succ(x))),
      weaken: imp(A, B, A),
      cycle: imp(R(x, succ(x)), falsity),
      uniform: imp(all(nat, R(x, bv(0))), falsity),
      both: imp(P(x), P(x), P(succ(x))),
    }),
  ],
};

/** An axiom with its types and `count` terms omitted. */
const rule = (text, count, ...premises) =>
  appP(appt(pAxm(text), ...Array(count).fill(_)), ...premises);
const assuming = (count, proof) => (count === 0 ? proof : absP(_, assuming(count - 1, proof)));
const repeat = (count, first, next) => Array.from({ length: count }).reduce(next, first);

async function check(statement, proof, lemmas = []) {
  const stream = new StreamBuilder();
  const theory = stream.theory('Logic', [0], {
    ...THEORY,
    axioms: [...THEORY.axioms, ...lemmas.map((lemma, i) => [`lemma${i}`, lemma])],
  });
  const cites = lemmas.map((lemma, i) =>
    stream.lemma(theory, `lemma${i}`, lemma, { proof: rule(`lemma${i}`, 0) }),
  );
  stream.fact(theory, 'it', statement, { proof, cites });
  const { report, ledger } = await checkFrames(pool, stream.frames());
  return { ...report.theorems[0], steps: ledger.facts[0].entry.result.steps };
}

const identity = absP(_, pBound(0));
const combination = (...premises) => rule('Pure.combination', 4, ...premises);
const reflexive = rule('Pure.reflexive', 1);
const substituted = imp(eq(nat, x, y), R(x, x), R(y, x));

test.each([
  ['everything is written', R(zero, zero), appt(pAxm('R_refl'), zero)],
  ['a term is read off the goal', R(succ(x), succ(x)), rule('R_refl', 1)],
  ['a type is read off the goal', holds(seq(nat)), rule('holds_any', 0)],
  ['one type of a list is omitted', eq(nat, x, x), appt(pAxm('Pure.reflexive', _), _)],
  ['binders have no type and no assumption', all(nat, imp(P(bv(0)), P(bv(0)))), abst(_, identity)],
  [
    'a term occurs only in the premises',
    imp(R(x, zero), R(zero, y), R(x, y)),
    assuming(2, rule('R_trans', 3, pBound(1), pBound(0))),
  ],
  [
    'a written term has no types',
    P(zero),
    rule(
      'weaken',
      2,
      pAxm('P_zero'),
      appt(pAxm('Pure.reflexive'), abs(_, app(ct('id', _), ct('succ', _), bv(0)))),
    ),
  ],
  ['nothing determines a term', P(zero), rule('weaken', 2, pAxm('P_zero'), rule('R_refl', 1))],
  ['nothing determines a type', P(zero), rule('weaken', 2, pAxm('P_zero'), rule('holds_any', 0))],
  ['an axiom is applied to too few terms', all(nat, R(bv(0), bv(0))), pAxm('R_refl')],
  [
    'an assumption is instantiated',
    imp(all(nat, R(bv(0), zero)), R(x, zero)),
    absP(_, appt(pBound(0), _)),
  ],
  ['a term redex is reduced', R(zero, zero), appt(abst(nat, appt(pAxm('R_refl'), bv(0))), zero)],
  ['a term redex has no argument', R(zero, zero), appt(abst(_, appt(pAxm('R_refl'), bv(0))), _)],
  [
    'a proof redex is reduced',
    P(succ(zero)),
    appP(absP(_, rule('P_succ', 1, pBound(0))), pAxm('P_zero')),
  ],
  [
    'a proof redex has a function as its argument',
    P(zero),
    appP(absP(_, appP(pBound(0), pAxm('P_zero'))), identity),
  ],
  [
    'the argument of a redex keeps its own assumptions',
    imp(A, B, A),
    absP(_, appP(absP(_, absP(_, pBound(1))), pBound(0))),
  ],
  [
    'the argument of a redex keeps its own parameters',
    all(nat, all(nat, R(bv(1), bv(1)))),
    abst(_, appt(abst(_, abst(_, appt(pAxm('R_refl'), bv(1)))), bv(0))),
  ],
  [
    'a predicate is found as a pattern',
    imp(all(nat, R(bv(0), bv(0))), R(x, x)),
    absP(_, rule('spec', 2, pBound(0))),
  ],
  [
    'a pattern lies under a parameter',
    all(nat, imp(all(nat, R(bv(1), bv(0))), R(bv(0), zero))),
    abst(_, absP(_, rule('spec', 2, pBound(0)))),
  ],
  [
    'an equation waits for its predicate',
    imp(R(zero, y), all(nat, imp(R(bv(0), y), R(succ(bv(0)), y))), R(x, y)),
    assuming(2, rule('induct', 2, pBound(1), pBound(0))),
  ],
  [
    'a written predicate settles an equation outside the patterns',
    substituted,
    assuming(2, appP(appt(pAxm('subst'), _, _, abs(_, R(bv(0), x))), pBound(1), pBound(0))),
  ],
  [
    'a combination splits the goal',
    imp(eq(nat, x, y), eq(prop, R(zero, x), R(zero, y))),
    absP(_, combination(reflexive, pBound(0))),
  ],
  [
    'a combination has a λ, so that splitting the goal fails',
    imp(eq(nat, x, y), eq(prop, R(x, zero), R(y, zero))),
    absP(_, combination(appt(pAxm('Pure.reflexive'), abs(_, R(bv(0), zero))), pBound(0))),
  ],
  [
    'a predicate has to be guessed',
    imp(eq(nat, x, y), P(x), P(y)),
    assuming(2, rule('subst', 3, pBound(1), pBound(0))),
  ],
])('verified: %s', async (_title, statement, proof) => {
  expect(await check(statement, proof)).toMatchObject({ verdict: 'verified' });
});

test.each([
  ['two constants clash', falsity, pAxm('P_zero')],
  ['one omitted term would have two values', R(x, y), rule('R_refl', 1)],
  [
    'two premises ask for different values',
    imp(R(x, zero), R(x, y), R(x, y)),
    assuming(2, rule('R_trans', 3, pBound(1), pBound(0))),
  ],
  [
    'a combination has other functions',
    eq(nat, succ(x), app(ct('id', fun(nat, nat)), x)),
    combination(appt(pAxm('Pure.reflexive'), ct('succ', _)), reflexive),
  ],
  ['two types clash', holds(nat), pAxm('holds_any', prop)],
  ['a binder has the wrong type', all(nat, imp(A, A)), abst(prop, identity)],
  ['a binder has the wrong assumption', imp(A, A), absP(B, pBound(0))],
  ['a parameter would leave its scope', falsity, rule('uniform', 1, abst(_, rule('R_refl', 1)))],
  [
    'a type would contain itself',
    P(zero),
    rule('weaken', 2, pAxm('P_zero'), appt(pAxm('Pure.reflexive'), abs(_, app(bv(0), bv(0))))),
  ],
  ['an assumption has no binder', imp(A, A), absP(_, pBound(1))],
  ['a proof is passed for a term', R(zero, zero), appP(pAxm('R_refl'), pAxm('P_zero'))],
  ['a term is passed for a proof', P(zero), appt(absP(_, pAxm('P_zero')), zero)],
  ['there are too many types', holds(nat), pAxm('holds_any', nat, nat)],
  [
    'a type is undeclared',
    P(zero),
    rule('weaken', 2, pAxm('P_zero'), pAxm('holds_any', ty('int'))),
  ],
  ['a hypothesis is hidden', falsity, pHyp(falsity)],
  [
    'a goal was proved only under an assumption that has ended',
    falsity,
    appP(
      appt(pAxm('spec'), abs(_, falsity), zero),
      abst(_, appP(appt(pAxm('weaken'), _, _), pAxm('P_zero'), absP(falsity, pBound(0)))),
    ),
  ],
])('rejected: %s', async (_title, statement, proof) => {
  expect(await check(statement, proof)).toMatchObject({ verdict: 'rejected' });
});

describe('a proof that Isabelle records wrongly', () => {
  const AB = imp(A, B);
  const stale = fv('stale', nat);
  const cut = (premise, proof) => appP(appt(pAxm('weaken'), _, premise), pAxm('P_zero'), proof);
  const surplus = assuming(2, pBound(1));
  /** It is right, and made of the same records as `surplus`. */
  const first = proof => rule('weaken', 2, proof, cut(imp(A, B, A), surplus));

  test.each([
    ['a surplus binder', imp(AB, AB), surplus],
    ['two surplus binders', imp(imp(A, AB), A, AB), assuming(3, pBound(2))],
    ['a surplus binder that takes an argument', imp(AB, AB), absP(_, appP(surplus, pBound(0)))],
    [
      'a surplus binder around a normalised proof',
      imp(P(x), P(succ(x))),
      absP(_, rule('P_succ', 1)),
    ],
    ['the same records, once right and once wrong', imp(AB, AB), first(surplus)],
    ['a stale variable', P(zero), cut(R(stale, y), rule('R_refl', 1))],
    [
      'a stale function',
      P(zero),
      cut(R(app(fv('f', fun(nat, nat)), zero), zero), rule('R_refl', 1)),
    ],
    [
      'a stale variable of the statement',
      imp(P(x), P(zero)),
      absP(_, cut(R(x, zero), rule('R_refl', 1))),
    ],
    [
      'a stale variable under a binder',
      all(nat, P(zero)),
      abst(_, cut(R(bv(0), zero), rule('R_refl', 1))),
    ],
    ['both faults', P(zero), cut(imp(imp(P(x), R(stale, y)), P(x), R(y, y)), surplus)],
  ])('is verified with %s', async (_title, statement, proof) => {
    expect(await check(statement, proof)).toMatchObject({ verdict: 'verified' });
  });

  test.each([
    ['surplus binders', imp(AB, B), surplus],
    ['a stale variable', R(x, y), appt(pAxm('R_refl'), stale)],
    ['a hundred unused binders', repeat(100, B, term => imp(A, term)), assuming(100, pBound(99))],
  ])('stays rejected if its statement does not follow, with %s', async (_title, ...problem) => {
    expect(await check(...problem)).toMatchObject({ verdict: 'rejected' });
  });

  test('is rejected for what it says, and not for what a repair says', async () => {
    const { failure } = await check(imp(AB, A, A), surplus);
    expect(failure).toMatchObject({ rule: 'assume', expected: 'A', found: 'A ⟹ B' });
  });
});

test('a clash names the rule and both terms', async () => {
  const { reason, failure } = await check(falsity, pAxm('P_zero'));
  expect(reason).toContain('is used to prove something that it does not state');
  expect(failure).toMatchObject({
    rule: 'axiom',
    expected: expect.stringContaining('False'),
    found: expect.stringContaining('zero'),
  });
});

test('a term that would contain itself is never verified', async () => {
  expect(['rejected', 'unchecked']).toContain(
    (await check(falsity, rule('cycle', 1, rule('R_refl', 1)))).verdict,
  );
});

test('a right proof whose omitted terms are not found is never called wrong', async () => {
  expect(['verified', 'unchecked']).toContain(
    (await check(substituted, assuming(2, rule('subst', 3, pBound(1), pBound(0))))).verdict,
  );
});

test('a class is inferred for an omitted type, and needs its lemma', async () => {
  const arity = ofClass(nat, 'ord');
  expect(await check(arity, pClass(_, 'ord'), [arity])).toMatchObject({ verdict: 'verified' });
  expect(await check(arity, pClass(_, 'ord'))).toMatchObject({
    verdict: 'rejected',
    failure: { rule: 'has-sort' },
  });
  expect(await check(arity, pLemma(0), [arity])).toMatchObject({ verdict: 'verified' });
});

describe('a subproof that is used twice at each of 60 levels is proved once', () => {
  const statement = P(repeat(60, zero, succ));
  test.each([
    ['shared on the wire', proof => rule('both', 1, proof, proof)],
    ['passed to a redex', proof => appP(absP(_, rule('both', 1, pBound(0), pBound(0))), proof)],
  ])('%s', async (_title, double) => {
    const { verdict, steps } = await check(statement, repeat(60, pAxm('P_zero'), double));
    expect(verdict).toBe('verified');
    expect(steps).toBeLessThan(10 * 60);
  });
});

describe('a large term that leaves a type open', () => {
  const open = app(ct('holds', _), ct('Pure.type', _));

  test('is read once, though it is used twice at each of 60 levels', async () => {
    const term = repeat(60, open, part => imp(part, part));
    const proof = rule('weaken', 2, pAxm('P_zero'), appt(pAxm('Pure.reflexive'), term));
    expect(await check(P(zero), proof)).toMatchObject({ verdict: 'verified' });
  });

  test('may stand at two types', async () => {
    const term = repeat(20, open, part => imp(A, part));
    const cut = (type, proof) =>
      appP(appt(pAxm('weaken'), _, term), proof, assuming(20, pAxm('holds_any', type)));
    const proof = cut(nat, cut(prop, pAxm('P_zero')));
    expect(await check(P(zero), proof)).toMatchObject({ verdict: 'verified' });
  });

  const constantly = body =>
    abs(
      _,
      repeat(20, body, part => imp(A, part)),
    );
  const mentioning = term => rule('weaken', 2, pAxm('P_zero'), appt(pAxm('Pure.reflexive'), term));

  test('may have two types of its own', async () => {
    const term = imp(app(constantly(A), zero), app(constantly(A), A));
    expect(await check(P(zero), mentioning(term))).toMatchObject({ verdict: 'verified' });
  });
});

describe('no stack overflows on', () => {
  const DEPTH = 20_000;
  test.each([
    [
      'premises and terms',
      () => [
        P(repeat(DEPTH, zero, term => succ(term))),
        repeat(DEPTH, pAxm('P_zero'), proof => rule('P_succ', 1, proof)),
      ],
    ],
    [
      'assumptions',
      () => [
        repeat(DEPTH, A, term => imp(A, term)),
        repeat(DEPTH, pBound(DEPTH - 1), proof => absP(_, proof)),
      ],
    ],
    [
      'parameters',
      () => [
        repeat(DEPTH, P(zero), term => all(nat, term)),
        repeat(DEPTH, pAxm('P_zero'), proof => abst(_, proof)),
      ],
    ],
    ['types', () => [holds(repeat(DEPTH, nat, type => seq(type))), pAxm('holds_any')]],
  ])(`%s nested ${DEPTH} deep`, async (_title, build) => {
    expect(await check(...build())).toMatchObject({ verdict: 'verified' });
  });
});
